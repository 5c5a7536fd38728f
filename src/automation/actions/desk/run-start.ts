import { onlyRow } from '../../../platform/sql.ts';
import type { StepContext } from '../../action.ts';

/** A remote desk finds a write whose answer was lost by its time, so each try must give the same one. */
export async function runStart({ sql, runKey }: StepContext): Promise<Date> {
  const rows = await sql.query<{ createdAt: Date }>(
    'SELECT created_at FROM automation_run WHERE key = $1 ORDER BY id DESC LIMIT 1',
    [runKey],
  );
  return onlyRow(rows).createdAt;
}
