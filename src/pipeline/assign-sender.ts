import { UserError } from '../platform/errors.ts';
import { onlyRow, type Sql } from '../platform/sql.ts';
import { senderWarning } from './attention.ts';
import type { MailRow } from './results.ts';
import type { Services } from './services.ts';

export interface Assignment {
  companyId: number;
  name: string;
  /** In lower case. */
  email: string;
}

/** A ticket that a person has placed meanwhile is left where they put it. */
const UNPLACED = `
  SELECT target.id FROM target JOIN company ON company.id = company_id
  WHERE number = $1 AND internal AND contact_id IS NULL FOR UPDATE OF target`;

const ADD_CONTACT = `
  INSERT INTO contact (company_id, name, email, fields)
  SELECT $1, $2, $3, coalesce(jsonb_object_agg(name, default_value), '{}') FROM contact_field WHERE default_value IS NOT NULL
  ON CONFLICT (email, company_id) DO UPDATE SET active = true RETURNING id`;

const MOVE = `
  WITH settled AS (UPDATE mail SET dismissed_at = now() WHERE id = $4)
  UPDATE target SET company_id = $2, contact_id = $3, device_id = NULL, updated_at = now() WHERE id = $1`;

export const activeCompanies = (sql: Sql): Promise<{ id: number; name: string }[]> =>
  sql.query('SELECT id, name FROM company WHERE active ORDER BY lower(name)');

/** Makes an unknown sender a contact of a company, and moves their ticket there. Gives the company's name. */
export async function assignSender(
  { database, desk }: Services,
  mail: MailRow,
  { companyId, name, email }: Assignment,
): Promise<string> {
  const number = mail.target?.number;
  if (!number || !senderWarning(mail))
    throw new UserError(`Mail ${mail.id} has no unknown sender to assign.`);
  if (!desk.local)
    throw new UserError(`Add the contact and move ${number} on your desk, then dismiss this mail.`);

  return database.transaction(async (sql) => {
    const [company] = await sql.query<{ name: string }>('SELECT name FROM company WHERE id = $1 AND active', [
      companyId,
    ]);
    if (!company) throw new UserError('That company is gone or inactive. Choose another.');
    const [ticket] = await sql.query<{ id: number }>(UNPLACED, [number]);
    if (!ticket)
      throw new UserError(`${number} has a company or contact already. Dismiss this mail instead.`);

    const contact = onlyRow(await sql.query<{ id: number }>(ADD_CONTACT, [companyId, name, email]));
    await sql.query(MOVE, [ticket.id, companyId, contact.id, mail.id]);
    return company.name;
  });
}
