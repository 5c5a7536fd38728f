import { randomUUID } from 'node:crypto';
import { deserialize, serialize } from 'node:v8';
import type { Sql } from '../platform/sql.ts';
import type { Decision } from '../triage/triage.ts';
import type { StoredMail } from './stored-mail.ts';

/** A decision, with the key that a remote desk journals its writes under. */
export interface Intent extends Decision {
  key: string;
}

/**
 * A remote desk cannot roll back, and a mail that is half written would be decided differently: an
 * alert would find its own ticket, and become a note on it. So the first decision is kept until it is done.
 */
export async function decideOnce(
  sql: Sql,
  mail: StoredMail,
  decide: () => Promise<Decision>,
): Promise<Intent> {
  const [kept] = await sql.query<{ decision: Buffer }>('SELECT decision FROM intent WHERE mail_id = $1', [
    mail.id,
  ]);
  if (kept) return deserialize(kept.decision) as Intent;

  const intent = { ...(await decide()), key: randomUUID() };
  if (intent.plan.change) {
    await sql.query('INSERT INTO intent (mail_id, run, decision) VALUES ($1, $2, $3)', [
      mail.id,
      mail.run,
      serialize(intent),
    ]);
  }
  return intent;
}

export async function forgetIntent(sql: Sql, mailId: number): Promise<void> {
  await sql.query('DELETE FROM intent WHERE mail_id = $1', [mailId]);
}
