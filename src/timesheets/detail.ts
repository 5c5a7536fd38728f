import { NotFound } from '../platform/errors.ts';
import type { Sql } from '../platform/sql.ts';
import { eventsOf, type SheetEvent } from './approval.ts';
import { billingOf, type Billing } from './bigtime/status.ts';
import { entriesOf, totalsByDay, type DayTotal, type Entry } from './entries.ts';
import { findSheet, type Sheet } from './sheets.ts';

export interface SheetDetail extends Sheet {
  days: DayTotal[];
  /** `billing` is how it stands with BigTime, if it has been due there. */
  entries: (Entry & { billing: Billing | null })[];
  events: SheetEvent[];
}

/** All there is to say of a sheet, as the command line and the API give it. */
export async function requireSheet(sql: Sql, id: number): Promise<SheetDetail> {
  const sheet = await findSheet(sql, id);
  if (!sheet) throw new NotFound(`There is no time sheet ${id}.`);
  const entries = await entriesOf(sql, sheet);
  const billing = await billingOf(
    sql,
    entries.map((entry) => entry.id),
  );
  return {
    ...sheet,
    days: totalsByDay(sheet, entries),
    entries: entries.map((entry) => ({ ...entry, billing: billing.get(entry.id) ?? null })),
    events: await eventsOf(sql, id),
  };
}
