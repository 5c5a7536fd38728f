import type { Config } from '../../config/config.ts';
import type { Desk } from '../../desk/desk.ts';
import { UserError } from '../../platform/errors.ts';
import type { Sql } from '../../platform/sql.ts';

/** What is counted, and where. */
export interface Scope {
  sql: Sql;
  config: Config;
  /** Whether the desk's own tables are in our database. */
  builtIn: boolean;
  /** As the desk spells it, or `null` for all. */
  company: string | null;
  from: Date;
  /** Not included. */
  to: Date;
}

/** Statements take the period as `$1` and `$2`, and the company as `$3`. */
export const valuesOf = ({ from, to, company }: Scope): unknown[] => [from, to, company];

export const isCompany = (column: string): string => `($3::text IS NULL OR lower(${column}) = lower($3))`;

/**
 * The period's decided mail, with the `company` that it wrote to, if any. On the built-in desk that is
 * the target's company of today, so that mail follows a ticket which has been moved.
 */
export function mailsIn({ builtIn }: Scope): string {
  const company = builtIn
    ? `(SELECT name FROM target JOIN company ON company.id = company_id WHERE number = mail.target_number)`
    : `mail.target ->> 'company'`;
  return `(
    SELECT * FROM (SELECT mail.*, ${company} AS company FROM mail) mail
    WHERE received_at >= $1 AND received_at < $2 AND outcome IS NOT NULL AND NOT shadow AND ${isCompany('company')}
  ) mail`;
}

const ON_THE_DESK = `SELECT name FROM company WHERE lower(name) = lower($1)`;
const IN_HISTORY = `SELECT target ->> 'company' AS name FROM mail WHERE lower(target ->> 'company') = lower($1) LIMIT 1`;

/** The company's name as the desk spells it. One that is no longer active still has a past to report on. */
export async function findCompany(sql: Sql, desk: Desk, name: string): Promise<string> {
  const [known] = await sql.query<{ name: string }>(desk.local ? ON_THE_DESK : IN_HISTORY, [name.trim()]);
  const company = known ?? (await desk.reader().companiesNamed([name]))[0];
  if (!company)
    throw new UserError(`There is no company "${name}". Give its whole name, as the desk has it.`);
  return company.name;
}
