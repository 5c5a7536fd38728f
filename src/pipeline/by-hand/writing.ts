import { randomUUID } from 'node:crypto';
import { z } from 'zod';
import type { Mailbox } from '../../config/mailbox.ts';
import type { Applied } from '../../desk/change.ts';
import type { Applying } from '../../desk/desk.ts';
import type { Sql } from '../../platform/sql.ts';
import type { Services } from '../services.ts';

/** A browser sends its line ends as CRLF. */
export const longText = z
  .string()
  .trim()
  .overwrite((text) => text.replaceAll('\r\n', '\n'));

export const moment = z.iso.datetime({ offset: true });

/** `along` is in the built-in desk's transaction. On a remote desk it follows once that has said yes. */
export async function writeToDesk(
  { desk, database }: Services,
  write: (applying: Applying) => Promise<Applied>,
  along?: (sql: Sql, applied: Applied) => Promise<unknown>,
): Promise<Applied> {
  const key = `hand.${randomUUID()}`;
  const remote = desk.local ? null : await write({ sql: database, key });
  return database.transaction(async (sql) => {
    const applied = remote ?? (await write({ sql, key }));
    await along?.(sql, applied);
    return applied;
  });
}

export const addParticipant = (sql: Sql, number: string, address: string): Promise<unknown> =>
  sql.query('INSERT INTO participant (target_number, address) VALUES ($1, $2) ON CONFLICT DO NOTHING', [
    number,
    address,
  ]);

/** Those that would write a person's mail: a token mailbox refuses it, and one in shadow mode only records it. */
export const mailboxesForPeople = ({ config }: Services): Mailbox[] =>
  config.mailboxes.filter(({ ates, shadow }) => !ates && !shadow);

/** The mailbox that a target's mail first came to, and then the others. */
export async function mailboxesFor(services: Services, number: string): Promise<Mailbox[]> {
  const [first] = await services.database.query<{ mailbox: string }>(
    'SELECT mailbox FROM mail WHERE target_number = $1 ORDER BY id LIMIT 1',
    [number],
  );
  const isFirst = ({ name }: Mailbox): number => Number(name === first?.mailbox);
  return mailboxesForPeople(services).toSorted((one, other) => isFirst(other) - isFirst(one));
}
