import { onlyRow } from '../../../platform/sql.ts';
import type { StepContext } from '../../action.ts';

/** A remote desk finds a write whose answer was lost by its time, so each try must give the same one. */
export async function runStart({ sql, key }: StepContext): Promise<Date> {
  const rows = await sql.query<{ createdAt: Date }>(
    'SELECT created_at FROM automation_run WHERE starts_with($1, key) ORDER BY id DESC LIMIT 1',
    [key],
  );
  return onlyRow(rows).createdAt;
}
