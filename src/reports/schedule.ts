import { Temporal } from 'temporal-polyfill';
import type { Config } from '../config/config.ts';
import { WEEKDAYS, type ReportSchedule } from '../config/reports.ts';
import { messageOf } from '../platform/errors.ts';
import type { Log } from '../platform/log.ts';
import { fireDue, type Schedule } from '../platform/schedule.ts';
import type { Session } from '../platform/sql.ts';
import { requestDelivery } from './deliveries.ts';

const MONTHS = { month: 1, quarter: 3, year: 12 };

/** A time that the clocks skip comes that much later, and one that they repeat counts the first time. */
export function nextRun(schedule: ReportSchedule, after: Date, timezone: string): Date {
  const today = Temporal.Instant.fromEpochMilliseconds(+after).toZonedDateTimeISO(timezone).toPlainDate();
  // It starts one back, since a skipped time can push a run past midnight.
  for (let turn = -1; ; turn++) {
    const run = dayOf(schedule, today, turn).toZonedDateTime({ timeZone: timezone, plainTime: schedule.at });
    if (run.epochMilliseconds > +after) return new Date(run.epochMilliseconds);
  }
}

/** The day of the run, so many weeks, months, quarters or years from the one that `today` is in. */
function dayOf(schedule: ReportSchedule, today: Temporal.PlainDate, turn: number): Temporal.PlainDate {
  if (schedule.every === 'week') {
    return today.add({ days: 7 * turn + WEEKDAYS.indexOf(schedule.day) + 1 - today.dayOfWeek });
  }
  const length = MONTHS[schedule.every];
  const month = 'month' in schedule ? schedule.month : 1;
  const months = length * turn + month - 1 - ((today.month - 1) % length);
  return today.with({ day: 1 }).add({ months }).with({ day: schedule.day }, { overflow: 'constrain' });
}

/** Requests a delivery of each report whose time has come. */
export function fireReports({
  database,
  config,
  log,
}: {
  database: Session;
  config: Config;
  log: Log;
}): Promise<void> {
  const schedules = config.reports.flatMap(({ name, schedule }): Schedule[] =>
    schedule
      ? [
          {
            name,
            basis: JSON.stringify([schedule, config.timezone]),
            nextAfter: (date) => nextRun(schedule, date, config.timezone),
            async fire(sql, tick) {
              await requestDelivery(sql, name, 'schedule', tick);
            },
          },
        ]
      : [],
  );
  return fireDue(database, {
    kind: 'report',
    schedules,
    onError: ({ name }, error) => log.warn({ report: name }, `Cannot start a report: ${messageOf(error)}`),
  });
}
