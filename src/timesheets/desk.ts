import type { Config } from '../config/config.ts';
import type { Desk } from '../desk/desk.ts';
import type { Sql } from '../platform/sql.ts';
import { localDate } from '../triage/local-time.ts';
import { isLocked, requireOpenSheet, SheetLocked, sheetOn } from './sheets.ts';

/** Every way in writes time through the desk, so this is where an entry joins its sheet, or is refused. */
export function withTimeSheets(desk: Desk, config: Config, database: Sql): Desk {
  if (!desk.local) return desk;
  const dayOf = (startedAt: Date): string => localDate(startedAt, config.timezone);

  return {
    ...desk,

    reader: (sql = database) => ({
      ...desk.reader(sql),
      async lockOnTime(technician, startedAt) {
        const sheet = await sheetOn(sql, technician.id, dayOf(startedAt));
        return sheet && isLocked(sheet) ? new SheetLocked(sheet).message : null;
      },
    }),

    async apply(change, applying) {
      if (change.type === 'time-entry')
        await requireOpenSheet(applying.sql, config, change.technician.id, dayOf(change.startedAt));
      return desk.apply(change, applying);
    },
  };
}
