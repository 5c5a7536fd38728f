import { Outage, Refused } from '../../../platform/errors.ts';
import { MINUTE } from '../../../platform/time.ts';
import type { Api, SendOptions } from '../api/api.ts';

export type Body = Record<string, unknown>;

export const ENTITIES = {
  ticket: { entity: 'Tickets', notes: 'TicketNotes', files: 'TicketAttachments', parent: 'ticketID' },
  task: { entity: 'Tasks', notes: 'TaskNotes', files: 'TaskAttachments', parent: 'taskID' },
  project: { entity: 'Projects', notes: 'ProjectNotes', files: 'ProjectAttachments', parent: 'projectID' },
} as const;

/** Autotask's "All Autotask Users" reaches the client portal; "Internal Project Team" does not. */
export const publishFor = (internal: boolean): number => (internal ? 2 : 1);

export async function create(api: Api, path: string, body: Body, options?: SendOptions): Promise<number> {
  const answer = await api.send<{ itemId?: unknown } | null>('POST', path, body, options);
  if (typeof answer?.itemId === 'number') return answer.itemId;
  throw new Outage(`Autotask answered a write to ${path} without the new record's id.`);
}

export async function fetchRecord(api: Api, entity: string, id: number): Promise<Body> {
  const { item } = await api.get<{ item: Body | null }>(`${entity}/${id}`);
  if (!item) throw new Refused(`Autotask no longer has record ${id} of ${entity}.`);
  return item;
}

export const equals = (field: string, value: unknown): Body => ({ op: 'eq', field, value });

/** How far Autotask's clock may be behind ours. */
const CLOCK_SLACK_MS = 5 * MINUTE;

export const notBefore = (field: string, since: Date): Body => ({
  op: 'gte',
  field,
  value: new Date(since.getTime() - CLOCK_SLACK_MS).toISOString(),
});

export const idsOf = (records: Body[]): number[] =>
  records.map((record) => Number(record.id)).sort((one, other) => one - other);

/** Autotask may change line ends and trim a text as it stores it. */
export const sameText = (stored: unknown, sent: unknown): boolean => bare(stored) === bare(sent);

const bare = (text: unknown): string =>
  typeof text === 'string' ? text.replace(/[\s\p{Cc}]+/gu, '').toWellFormed() : '';

/** To the minute. Autotask's times are in UTC, but may lack the `Z`. */
export function sameTime(stored: unknown, sent: unknown): boolean {
  const zoned = String(stored).replace(/(T[\d:.]+)$/, '$1Z');
  return Math.abs(Date.parse(zoned) - Date.parse(String(sent))) < MINUTE;
}

/** Never through the middle of a character. */
export const cutTo = (text: string, length: number): string =>
  text.length <= length ? text : text.slice(0, length).replace(/[\uD800-\uDBFF]$/, '');
