import type { Sql } from '../platform/sql.ts';
import { STORED_MAIL_COLUMNS, type StoredMail } from './stored-mail.ts';

/**
 * The mailbox's next mails, oldest first, up to the first that must wait: for its retry, or for an
 * earlier mail of its conversation in another mailbox. None overtakes, since headers do not show every
 * tie between two mails, and limits count in the order of arrival.
 */
export async function nextWaiting(
  sql: Sql,
  mailbox: string,
  otherMailboxes: string[],
  most: number,
): Promise<StoredMail[]> {
  const mails = await sql.query<StoredMail & { resting: boolean | null }>(
    `SELECT ${STORED_MAIL_COLUMNS}, retry_at > now() AS resting
     FROM mail WHERE mailbox = $1 AND outcome IS NULL ORDER BY id LIMIT $2`,
    [mailbox, most],
  );
  const elsewhere = await firstWaitingByKey(sql, otherMailboxes, mails);
  const stop = mails.findIndex(
    ({ id, resting, conversationKeys }) =>
      resting || conversationKeys.some((key) => (elsewhere.get(key) ?? id) < id),
  );
  return stop < 0 ? mails : mails.slice(0, stop);
}

/** For each conversation key of these mails, the oldest mail that waits with it in those mailboxes. */
async function firstWaitingByKey(
  sql: Sql,
  mailboxes: string[],
  mails: StoredMail[],
): Promise<Map<string, number>> {
  if (mails.length === 0 || mailboxes.length === 0) return new Map();
  const rows = await sql.query<{ key: string; id: number }>(
    `SELECT key, min(id) AS id FROM mail, unnest(conversation_keys) key
     WHERE outcome IS NULL AND mailbox = ANY ($1) AND id < $2 AND key = ANY ($3) GROUP BY key`,
    [mailboxes, mails.at(-1)?.id, mails.flatMap((mail) => mail.conversationKeys)],
  );
  return new Map(rows.map(({ key, id }) => [key, id]));
}

/** Those of these mailboxes whose oldest waiting mail can be taken up now. */
export async function mailboxesDue(sql: Sql, mailboxes: string[]): Promise<string[]> {
  const rows = await sql.query<{ name: string }>(
    `SELECT name FROM unnest($1::text[]) name,
       LATERAL (SELECT retry_at FROM mail WHERE mailbox = name AND outcome IS NULL ORDER BY id LIMIT 1) oldest
     WHERE retry_at IS NULL OR retry_at <= now()`,
    [mailboxes],
  );
  return rows.map(({ name }) => name);
}
