import { onlyRow, toJson, type Sql } from '../../platform/sql.ts';
import type { Scope } from '../action.ts';

// The persistent variables.

const ALL = `SELECT coalesce(jsonb_object_agg(name, value), '{}') AS vars FROM variable`;

export const currentVars = async (sql: Sql): Promise<Scope> =>
  onlyRow(await sql.query<{ vars: Scope }>(ALL)).vars;

/**
 * Fixes them for this run from now on. Until its next commit, other runs that store one of `stored` wait,
 * so that two do not both add to the same old value.
 */
export async function fixVars(sql: Sql, runId: number, stored: string[]): Promise<Scope> {
  if (stored.length > 0) {
    await sql.query(
      `SELECT pg_advisory_xact_lock(hashtextextended('variable ' || name, 0)) FROM unnest($1::text[]) name`,
      [stored.map((name) => name.toLowerCase()).sort()],
    );
  }
  const rows = await sql.query<{ vars: Scope }>(
    `UPDATE automation_run SET vars = coalesce(vars, (${ALL})) WHERE id = $1 RETURNING vars`,
    [runId],
  );
  return onlyRow(rows).vars;
}

/** `null` deletes it. */
export async function saveVar(sql: Sql, name: string, value: unknown): Promise<void> {
  if (value === null) return void (await sql.query('DELETE FROM variable WHERE name = $1', [name]));
  await sql.query(
    'INSERT INTO variable (name, value) VALUES ($1, $2) ON CONFLICT (name) DO UPDATE SET value = $2',
    [name, toJson(value)],
  );
}
