import type { Sql } from '../platform/sql.ts';
import { STORED_MAIL_COLUMNS, type StoredMail } from './stored-mail.ts';

const BATCH = 50;

/** The mailbox's next mails, oldest first, less those that must wait for a mail in another mailbox. */
export async function nextWaiting(
  sql: Sql,
  mailbox: string,
  otherMailboxes: string[],
): Promise<StoredMail[]> {
  const mails = await sql.query<StoredMail & { resting: boolean | null }>(
    `SELECT ${STORED_MAIL_COLUMNS}, retry_at > now() AS resting
     FROM mail WHERE mailbox = $1 AND outcome IS NULL ORDER BY id LIMIT ${BATCH}`,
    [mailbox],
  );
  const resting = mails.findIndex((mail) => mail.resting);
  const due = resting < 0 ? mails : mails.slice(0, resting);
  if (due.length === 0 || otherMailboxes.length === 0) return due;

  const rivals = await sql.query<{ key: string; id: number }>(
    `SELECT key, min(id) AS id FROM mail, unnest(conversation_keys) key
     WHERE outcome IS NULL AND mailbox = ANY ($1) AND id < $2 AND key = ANY ($3) GROUP BY key`,
    [otherMailboxes, due.at(-1)?.id, due.flatMap((mail) => mail.conversationKeys)],
  );
  const firstWaiting = new Map(rivals.map(({ key, id }) => [key, id]));

  return due.filter(({ id, conversationKeys }) => {
    const blocked = conversationKeys.some((key) => (firstWaiting.get(key) ?? id) < id);
    // Whatever follows a blocked mail in its conversation is blocked too.
    if (blocked)
      for (const key of conversationKeys) firstWaiting.set(key, Math.min(id, firstWaiting.get(key) ?? id));
    return !blocked;
  });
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
