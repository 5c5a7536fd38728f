import type { Sql } from '../../platform/sql.ts';

export interface Billing {
  state: 'waiting' | 'sent' | 'failed';
  error: string | null;
}

/** An entry that has never been due for BigTime is left out. */
export async function billingOf(sql: Sql, entryIds: number[]): Promise<Map<number, Billing>> {
  const rows = await sql.query<Billing & { id: number }>(
    'SELECT time_entry_id AS id, state, last_error AS error FROM billed_entry WHERE time_entry_id = ANY($1)',
    [entryIds],
  );
  return new Map(rows.map(({ id, ...billing }) => [id, billing]));
}

/** Puts those that have failed back in line. Gives how many. */
export async function retryBilling(sql: Sql, entryIds: number[]): Promise<number> {
  const rows = await sql.query(
    `UPDATE billed_entry SET state = 'waiting', attempts = 0, last_error = NULL, due_at = now()
     WHERE time_entry_id = ANY($1) AND state = 'failed' RETURNING 1`,
    [entryIds],
  );
  return rows.length;
}
