import type { Config } from '../config/config.ts';
import { runTimer, secondsAt } from './counting.ts';
import { UserError } from '../platform/errors.ts';
import type { Desk } from '../desk/desk.ts';
import type { Sql } from '../platform/sql.ts';
import { localDate } from '../triage/local-time.ts';
import { holdTechnician, isLocked, requireOpenSheet, SheetLocked, sheetOn } from './sheets.ts';

/** Every way in writes time through the desk, so this is where an entry joins its sheet, or is refused. */
export function withTimeSheets(desk: Desk, config: Config, database: Sql): Desk {
  if (!desk.local) return desk;
  const dayOf = (startedAt: Date): string => localDate(startedAt, config.timezone);

  return {
    ...desk,

    reader: (sql = database) => ({
      ...desk.reader(sql),
      async timerOn(technician, target, at) {
        const [timer] = await sql.query<{ id: number; seconds: number; note: string; endedAt: Date }>(
          `SELECT id, note, ${secondsAt('$3')} AS seconds, coalesce(paused_at, $3) AS ended_at
           FROM timer WHERE technician_id = $1 AND target_id = $2`,
          [technician.id, target.id, at],
        );
        return timer ?? null;
      },

      async lockOnTime(technician, startedAt) {
        const sheet = await sheetOn(sql, technician.id, dayOf(startedAt));
        return sheet && isLocked(sheet) ? new SheetLocked(sheet).message : null;
      },
    }),

    async apply(change, applying) {
      const { sql } = applying;
      if (change.type === 'time-entry') {
        await requireOpenSheet(sql, config, change.technician.id, dayOf(change.startedAt));
        if (change.timerId !== undefined) await useUpTimer(sql, change.timerId);
      } else if (change.type === 'note' && change.startsTimer && change.technician) {
        await holdTechnician(sql, change.technician.id);
        await runTimer(sql, change.technician.id, change.target.id, change.startsTimer);
      }
      return desk.apply(change, applying);
    },
  };
}

/** Of two requests to stop one timer, only the first makes an entry. */
async function useUpTimer(sql: Sql, id: number): Promise<void> {
  const ended = await sql.query('DELETE FROM timer WHERE id = $1 RETURNING id', [id]);
  if (ended.length === 0) throw new UserError('That timer has been stopped already.');
}
