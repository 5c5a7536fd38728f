import { Temporal } from 'temporal-polyfill';
import type { Config } from '../config/config.ts';
import type { KindSettings } from '../config/mailbox.ts';
import { mailboxesFor } from '../desk/mailboxes.ts';
import type { Target, Technician } from '../desk/records.ts';
import { UserError } from '../platform/errors.ts';
import type { Sql } from '../platform/sql.ts';
import { timeEntryKind } from '../triage/changes/time-entry.ts';
import { readHours, roundedUp } from '../triage/indicators/hours.ts';
import { localDate } from '../triage/local-time.ts';
import { quoted } from '../triage/names.ts';
import type { Person } from './people.ts';
import { addDays } from './periods.ts';

type TimeRules = KindSettings<'ticketTimeEntry' | 'taskTimeEntry'> | undefined;

/** Time without a mail goes by the settings of the target's mailbox. */
export async function rulesOfMailbox(
  needs: { config: Config; database: Sql },
  target: Pick<Target, 'kind' | 'number'>,
): Promise<TimeRules> {
  const mailboxes = await mailboxesFor(needs, target.number);
  return mailboxes.map((mailbox) => mailbox[timeEntryKind(target)]).find(Boolean) ?? undefined;
}

/** For a new entry. Throws if the target takes no time. */
export async function rulesForTimeOn(
  needs: { config: Config; database: Sql },
  target: Target,
): Promise<TimeRules> {
  const rules = await rulesOfMailbox(needs, target);
  if (target.closed && (rules?.allowOnCompleted === false || !needs.config.timesheets.allowOnCompleted))
    throw new UserError(`${target.number} is complete, and takes no more time. Reopen it first.`);
  return rules;
}

/** Reads hours as a mail's `#T=` would. */
export function workedHours(given: string | number): number {
  const text = String(given);
  const hours = readHours(text.replace(/^(\d*\.\d{6})\d+$/, '$1'));
  if (hours === null) {
    throw new UserError(
      `${quoted(text)} is not a time over 0 and under 24 hours. Write it as .5, 0,5, 1:30, 90m, 1h30 or 1.5h.`,
    );
  }
  return hours;
}

/** Reads hours, and rounds them. A mailbox's own step goes before the general one. */
export function hoursOf(
  given: string | number,
  { timesheets }: Config,
  stepMs = timesheets.roundUpTo,
): number {
  const rounded = roundedUp(workedHours(given), stepMs);
  if (rounded >= 24) throw new UserError('Rounded up, that time is 24 hours or more. Log it as two entries.');
  return rounded;
}

/** Work is logged once it is done, but general time, such as time off, can be booked ahead. */
export function requireDayInReach(day: string, { timezone }: Config, { isGeneral = false } = {}): void {
  const today = localDate(new Date(), timezone);
  if (isGeneral && day > addDays(today, 366))
    throw new UserError(`${day} is more than a year ahead. Check the year, or log it nearer the day.`);
  if (!isGeneral && day > today)
    throw new UserError(`${day} is in the future. Log the time once it is worked.`);
}

/** Time that is given only a day is taken to start at nine. */
export const morningOf = (day: string, { timezone }: Config): Date =>
  new Date(
    Temporal.PlainDate.from(day).toZonedDateTime({ timeZone: timezone, plainTime: '09:00' })
      .epochMilliseconds,
  );

export const sameTimeOn = (day: string, time: Date, { timezone }: Config): Date =>
  new Date(
    Temporal.PlainDate.from(day).toZonedDateTime({
      timeZone: timezone,
      plainTime: Temporal.Instant.fromEpochMilliseconds(+time).toZonedDateTimeISO(timezone).toPlainTime(),
    }).epochMilliseconds,
  );

export const proxyOf = (
  { email, name }: Person,
  technician: Pick<Technician, 'email'>,
): string | undefined => (email === technician.email ? undefined : (email ?? name));
