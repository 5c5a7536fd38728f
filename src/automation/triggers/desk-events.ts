import { randomUUID } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import { viewOf, type Applied, type NewNote, type NewTimeEntry } from '../../desk/change.ts';
import type { Desk } from '../../desk/desk.ts';
import type { Sql } from '../../platform/sql.ts';
import type { Scope, Tools } from '../action.ts';
import type { Automation } from '../definitions/automation.ts';
import { raise, workflowsOf } from './events.ts';

const plainDesks = new WeakMap<Desk, Desk>();

export const withoutEvents = (desk: Desk): Desk => plainDesks.get(desk) ?? desk;

/** The desk, raising events in the transaction of each write. If no workflow listens, it is the plain desk. */
export function withEvents(tools: Tools, automation: Automation): Desk {
  const desk = withoutEvents(tools.desk);
  const workflows = workflowsOf(automation, 'desk');
  if (!desk.local || workflows.length === 0) return desk;

  async function tell(sql: Sql, type: string, ticket: Scope, more?: Scope): Promise<void> {
    const externalId = String(ticket.number);
    const event = { id: randomUUID(), type, externalId, record: externalId, occurredAt: new Date() };
    await raise(sql, tools, workflows, { ...event, scope: { desk: { ticket, ...more } } });
  }

  async function watch(
    sql: Sql,
    number: string,
    write: () => Promise<Applied>,
    added?: Added,
  ): Promise<Applied> {
    const before = await readTicket(desk, sql, number);
    const applied = await write();
    const ticket = await readTicket(desk, sql, number);
    if (added) await tell(sql, added.type, ticket, added.payload);
    const changes = changesBetween(before, ticket);
    if (ticket.kind === 'ticket' && changes) await tell(sql, 'ticket.updated', ticket, { changes });
    return applied;
  }

  const raising: Desk = {
    ...desk,
    async apply(change, applying) {
      const { sql } = applying;
      if (change.type !== 'ticket') {
        const added = change.type === 'note' ? noteAdded(change) : timeAdded(change);
        return watch(sql, change.target.number, () => desk.apply(change, applying), added);
      }
      const applied = await desk.apply(change, applying);
      await tell(sql, 'ticket.created', await readTicket(desk, sql, applied.number));
      return applied;
    },
    update: (ticket, update, applying) =>
      watch(applying.sql, ticket.number, () => desk.update(ticket, update, applying)),
    resolve(ticket, resolution, applying) {
      const author = resolution.technician?.email ?? null;
      const note = noteAdded({ title: 'Resolution', text: resolution.text, internal: true, author });
      return watch(applying.sql, ticket.number, () => desk.resolve(ticket, resolution, applying), note);
    },
  };
  plainDesks.set(raising, desk);
  return raising;
}

interface Added {
  type: string;
  payload: Scope;
}

function noteAdded(note: Pick<NewNote, 'title' | 'text' | 'internal' | 'author'>): Added {
  const { title, text, internal, author } = note;
  return { type: 'note.created', payload: { note: { title, text, internal, author } } };
}

function timeAdded({ text, hours, technician, role, workType, startedAt, endedAt }: NewTimeEntry): Added {
  const times = { startedAt: startedAt.toISOString(), endedAt: endedAt.toISOString() };
  const timeEntry = { text, hours, technician: technician.email, role, workType, ...times };
  return { type: 'time-entry.created', payload: { timeEntry } };
}

/** The lock keeps another writer's change from being told as part of this one. */
const DETAILS =
  'SELECT description, resolution, due_at, fields FROM target WHERE number = $1 FOR NO KEY UPDATE';

async function readTicket(desk: Desk, sql: Sql, number: string): Promise<Scope> {
  const [details] = await sql.query<{ dueAt: Date | null }>(DETAILS, [number]);
  const target = await desk.reader(sql).target(number);
  if (!details || !target) return { number };
  const { id, closed, assignee } = target;
  return { id, ...viewOf(target), closed, assignee, ...details, dueAt: details.dueAt?.toISOString() ?? null };
}

function changesBetween(before: Scope, after: Scope): Scope | null {
  const names = Object.keys(after).filter((name) => !isDeepStrictEqual(before[name], after[name]));
  if (names.length === 0) return null;
  return Object.fromEntries(names.map((name) => [name, { from: before[name], to: after[name] }]));
}
