import { NotFound } from '../platform/errors.ts';
import type { Sql } from '../platform/sql.ts';
import { eventsOf, type SheetEvent } from './approval.ts';
import { entriesOf, totalsByDay, type DayTotal, type Entry } from './entries.ts';
import { findSheet, type Sheet } from './sheets.ts';

export interface SheetDetail extends Sheet {
  days: DayTotal[];
  entries: Entry[];
  events: SheetEvent[];
}

/** All there is to say of a sheet, as the command line and the API give it. */
export async function requireSheet(sql: Sql, id: number): Promise<SheetDetail> {
  const sheet = await findSheet(sql, id);
  if (!sheet) throw new NotFound(`There is no time sheet ${id}.`);
  const entries = await entriesOf(sql, sheet);
  return { ...sheet, days: totalsByDay(sheet, entries), entries, events: await eventsOf(sql, id) };
}
