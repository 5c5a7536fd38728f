import type { Sql } from '../../platform/sql.ts';

/** `dismissed` is a failure that a person has dealt with in BigTime. */
export const BILLING_STATES = ['waiting', 'sent', 'failed', 'dismissed'] as const;

export interface Billing {
  state: (typeof BILLING_STATES)[number];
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
