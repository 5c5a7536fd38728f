import { divide, type Unit } from './calendar.ts';
import { mailsIn, valuesOf, type Scope } from './scope.ts';

export interface MailFigures {
  byOutcome: { outcome: string; reason: string | null; mails: number }[];
  /** How long each part of `overTime` is. */
  unit: Unit;
  /** Each part goes by its first day. */
  overTime: { day: string; mails: number }[];
}

export async function countMail(scope: Scope): Promise<MailFigures> {
  const byOutcome = await scope.sql.query<MailFigures['byOutcome'][number]>(
    `SELECT outcome, reason, count(*)::int AS mails FROM ${mailsIn(scope)} GROUP BY outcome, reason
     ORDER BY sum(count(*)) OVER (PARTITION BY outcome) DESC, outcome, mails DESC, reason`,
    valuesOf(scope),
  );

  // The server is given the bounds, since its list of time zones may differ from ours.
  const { unit, parts } = divide(scope);
  const counted = await scope.sql.query<{ part: number; mails: number }>(
    `SELECT width_bucket(received_at, $5::timestamptz[]) - 1 AS part, count(*)::int AS mails
     FROM ${mailsIn(scope)} GROUP BY part`,
    [...valuesOf(scope), parts.map(({ start }) => start)],
  );
  const mails = new Map(counted.map((row) => [row.part, row.mails]));
  return { byOutcome, unit, overTime: parts.map(({ day }, part) => ({ day, mails: mails.get(part) ?? 0 })) };
}
