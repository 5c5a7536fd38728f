import type { Email } from '../mail/email.ts';
import { onlyRow, type Sql } from '../platform/sql.ts';
import { countCauses } from './attention.ts';
import { readStored } from './read-stored.ts';
import { pastRunsOf, type MailRow, type PastRun } from './results.ts';
import { writtenTo } from './run-again.ts';
import type { Services } from './services.ts';
import { STORED_MAIL_COLUMNS, type StoredMail } from './stored-mail.ts';

/** All that is known of one mail. */
export interface Dossier {
  mail: MailRow;
  email: Email | null;
  hasHtml: boolean;
  needsAttention: boolean;
  written: string | null;
  pastRuns: PastRun[];
  /** What people have done with it, from the audit log. */
  deeds: { at: Date; actor: string; action: string; detail: string | null }[];
}

/** With token passwords masked. `null` if the original is gone or cannot be read. */
export async function emailOf(services: Services, { id, kept, reason }: MailRow): Promise<Email | null> {
  if (kept !== 'all' || reason === 'crashed') return null;
  const stored = onlyRow(
    await services.database.query<StoredMail>(`SELECT ${STORED_MAIL_COLUMNS} FROM mail WHERE id = $1`, [id]),
  );
  return (await readStored(services, stored).catch(() => null))?.email ?? null;
}

/** The HTML body as it was sanitized when the mail was decided. */
export async function displayHtmlOf(sql: Sql, id: number): Promise<string | null> {
  return (
    (await sql.query<{ html: string | null }>('SELECT html FROM mail WHERE id = $1', [id]))[0]?.html ?? null
  );
}

export async function dossierOf(services: Services, mail: MailRow): Promise<Dossier> {
  const { database } = services;
  return {
    mail,
    email: await emailOf(services, mail),
    hasHtml: Boolean(await displayHtmlOf(database, mail.id)),
    needsAttention: Object.keys(await countCauses(database, mail.id)).length > 0,
    written: await writtenTo(database, mail),
    pastRuns: await pastRunsOf(database, mail.id),
    deeds: await database.query(
      'SELECT at, actor, action, detail FROM audit_entry WHERE subject = $1 ORDER BY id',
      [`mail ${mail.id}`],
    ),
  };
}
