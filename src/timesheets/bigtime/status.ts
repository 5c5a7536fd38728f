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

export interface BillingFailure {
  /** Null for entries that were deleted here, and that BigTime still has. */
  sheetId: number | null;
  technician: string | null;
  entries: number;
  error: string;
}

/** What has failed, for each sheet. */
export const billingFailures = (sql: Sql): Promise<BillingFailure[]> =>
  sql.query(
    `SELECT sheet.id AS sheet_id, technician.name AS technician, count(*)::int AS entries, min(last_error) AS error
     FROM billed_entry billed
     LEFT JOIN time_entry entry ON entry.id = time_entry_id
     LEFT JOIN time_sheet sheet ON sheet.technician_id = entry.technician_id AND day BETWEEN first_day AND last_day
     LEFT JOIN technician ON technician.id = sheet.technician_id
     WHERE billed.state = 'failed' GROUP BY 1, 2 ORDER BY 1 DESC LIMIT 20`,
  );
