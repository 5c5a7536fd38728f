import { viewAfter, viewOf, type Applied, type Change } from '../../desk/change.ts';
import type { Desk, DeskReader } from '../../desk/desk.ts';
import type { Target } from '../../desk/records.ts';
import type { Sql } from '../../platform/sql.ts';
import type { RunDesk, StepContext } from '../action.ts';
import type { Written } from './record.ts';

/** What a ticket is called that a test has only pretended to open on a remote desk. */
export const UNWRITTEN_NUMBER = 'T00000000.0000';

interface Needs extends Pick<StepContext, 'fingerprint' | 'outside'> {
  desk: Desk;
  reader: DeskReader;
  sql: Sql;
  /** The key to journal the next write about that subject under. */
  keyFor: (subject: string) => string;
  onWritten: (written: Written) => void;
}

/** The id of a record that a test has only pretended to create on a remote desk. */
const UNWRITTEN_ID = 999_999_999;

/** For each run, which has a reader of its own: the ticket that it last pretended to open. */
const pretended = new WeakMap<DeskReader, Target>();

function subjectOf(change: Change): string {
  if (change.type === 'ticket') return `ticket ${change.company.id}`;
  const { number } = change.target;
  return change.type === 'note' ? `note ${number}` : `time ${number} ${change.technician.id}`;
}

/**
 * The built-in desk writes in the run's transaction. A remote one journals each write by what it adds and
 * where, so one that is half done is known again however the rule is put right. An update adds nothing, and
 * goes by its wording too: once that is changed, it is to be written anew.
 */
export function deskForStep({ desk, reader, sql, fingerprint, keyFor, outside, onWritten }: Needs): RunDesk {
  function write<Result>(
    subject: string,
    work: (key: string) => Promise<Result>,
    inTest: Result,
  ): Promise<Result> {
    const key = keyFor(subject);
    return desk.local ? work(key) : outside(() => work(key), inTest);
  }

  /** Later steps of a test see what earlier ones pretended to do to a pretended ticket. */
  function remember(view: Applied, changes: Partial<Target> = {}): Applied {
    const ticket = pretended.get(reader);
    if (ticket && view.number === UNWRITTEN_NUMBER) {
      pretended.set(reader, { ...ticket, ...view, company: ticket.company, ...changes });
    }
    return view;
  }

  function noteWritten(change: Change, target: Applied, inOwnName: boolean): Applied {
    const files = change.files.map((file) => ({ ...file, content: Buffer.alloc(0) }));
    onWritten({ change: { ...change, files }, target, inOwnName });
    return target;
  }

  return {
    reader: {
      ...reader,
      target: async (number) =>
        (number === UNWRITTEN_NUMBER && pretended.get(reader)) || reader.target(number),
    },
    query: (query, page) => desk.query(query, page, sql),
    createRecord: (record) =>
      write(record.entity, (key) => desk.createRecord(record, { sql, key }), UNWRITTEN_ID),
    updateRecord: (id, record) =>
      write(`update ${id} ${fingerprint}`, (key) => desk.updateRecord(id, record, { sql, key }), undefined),

    async apply(change, as) {
      const view = viewAfter(change);
      const inTest = { ...view, number: view.number ?? UNWRITTEN_NUMBER };
      const target = await write(subjectOf(change), (key) => desk.apply(change, { sql, key }), inTest);
      if (change.type === 'ticket' && target.number === UNWRITTEN_NUMBER) {
        const { company, workType } = change;
        pretended.set(reader, {
          ...target,
          id: UNWRITTEN_ID,
          company,
          workType,
          closed: false,
          assignee: null,
        });
      }
      return noteWritten(change, remember(target), as?.inOwnName ?? false);
    },

    async update(ticket, update) {
      const {
        title = ticket.title,
        status = ticket.status,
        priority = ticket.priority,
        queue = ticket.queue,
      } = update;
      const inTest = { ...viewOf(ticket), number: ticket.number, title, status, priority, queue };
      const subject = `update ${ticket.number} ${fingerprint}`;
      return remember(await write(subject, (key) => desk.update(ticket, update, { sql, key }), inTest));
    },

    async resolve(ticket, resolution, { inOwnName }) {
      const closing = (await reader.choices()).statuses.ticket.find(({ closes }) => closes);
      const inTest = { ...viewOf(ticket), number: ticket.number, status: closing?.name ?? ticket.status };
      const subject = `resolution ${ticket.number}`;
      const target = await write(subject, (key) => desk.resolve(ticket, resolution, { sql, key }), inTest);
      const note = {
        title: 'Resolution',
        noteType: null,
        author: null,
        contact: null,
        status: target.status,
      };
      return noteWritten(
        { type: 'note', target: ticket, ...note, ...resolution, internal: true, files: [] },
        remember(target, { closed: true }),
        inOwnName,
      );
    },
  };
}
