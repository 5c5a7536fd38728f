import type { Config } from '../config/config.ts';
import type { Technician } from '../desk/records.ts';
import { UserError } from '../platform/errors.ts';
import { readHours, roundedUp } from '../triage/indicators/hours.ts';
import { quoted } from '../triage/names.ts';
import { Temporal } from 'temporal-polyfill';
import type { Person } from './people.ts';

/** Reads hours as a mail's `#T=` would, and rounds them. A mailbox's own step goes before the general one. */
export function hoursOf(
  given: string | number,
  { timesheets }: Config,
  stepMs = timesheets.roundUpTo,
): number {
  const text = String(given);
  const hours = readHours(text.replace(/^(\d*\.\d{6})\d+$/, '$1'));
  if (hours === null) {
    throw new UserError(
      `${quoted(text)} is not a time over 0 and under 24 hours. Write it as .5, 0,5, 1:30, 90m, 1h30 or 1.5h.`,
    );
  }
  const rounded = roundedUp(hours, stepMs);
  if (rounded >= 24) throw new UserError('Rounded up, that time is 24 hours or more. Log it as two entries.');
  return rounded;
}

export const lengthMs = (hours: number): number => Math.max(1, Math.round(hours * 3600)) * 1000;

/** Time that is given only a day is taken to start at nine. */
export const morningOf = (day: string, { timezone }: Config): Date =>
  new Date(
    Temporal.PlainDate.from(day).toZonedDateTime({ timeZone: timezone, plainTime: '09:00' })
      .epochMilliseconds,
  );

export const proxyOf = (
  { email, name }: Person,
  technician: Pick<Technician, 'email'>,
): string | undefined => (email === technician.email ? undefined : (email ?? name));
