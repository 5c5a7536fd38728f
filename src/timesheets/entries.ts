import { z } from 'zod';
import type { Config } from '../config/config.ts';
import { day } from '../config/day.ts';
import { label, mailAddress } from '../config/values.ts';
import type { Desk } from '../desk/desk.ts';
import { toCsv } from '../platform/csv.ts';
import { UserError } from '../platform/errors.ts';
import { onlyRow, type Session, type Sql } from '../platform/sql.ts';
import { lengthMs } from '../triage/indicators/hours.ts';
import { named, quoted } from '../triage/names.ts';
import { requireMayEnterFor, type Person } from './people.ts';
import { addDays } from './periods.ts';
import { hoursOf, morningOf, proxyOf, requireDayInReach } from './rules.ts';
import { requireBuiltinDesk } from './settings.ts';
import { requireOpenSheet, type Sheet } from './sheets.ts';

export interface Entry {
  id: number;
  day: string;
  startedAt: Date;
  endedAt: Date;
  hours: number;
  role: string;
  billable: boolean;
  summary: string;
  /** For general time, which has no target. */
  activity: string | null;
  enteredBy: string | null;
  target: { number: string; title: string; company: string } | null;
}

export interface Needs {
  database: Session;
  config: Config;
  desk: Desk;
}

export function entriesOf(sql: Sql, { technician, first, last }: Sheet): Promise<Entry[]> {
  return sql.query<Entry>(
    `SELECT id, day::text, started_at, ended_at, hours::float8, role, billable, summary, activity, entered_by,
       (SELECT json_build_object('number', number, 'title', title, 'company', name)
        FROM target JOIN company ON company.id = company_id WHERE target.id = target_id) AS target
     FROM time_entry WHERE technician_id = $1 AND day BETWEEN $2 AND $3 ORDER BY started_at, id`,
    [technician.id, first, last],
  );
}

const sum = (entries: Entry[]): number =>
  entries.reduce((total, { hours }) => total + Math.round(hours * 1e4), 0) / 1e4;

export interface DayTotal {
  day: string;
  hours: number;
  billableHours: number;
  /** Over 24 hours. Rounding or work that runs past midnight can do that, so it is marked and not refused. */
  overfull: boolean;
}

/** Every day of the sheet, also those without time. */
export function totalsByDay({ first, last }: Sheet, entries: Entry[]): DayTotal[] {
  const totals = [];
  for (let day = first; day <= last; day = addDays(day, 1)) {
    const ofDay = entries.filter((entry) => entry.day === day);
    const [hours, billableHours] = [sum(ofDay), sum(ofDay.filter(({ billable }) => billable))];
    totals.push({ day, hours, billableHours, overfull: hours > 24 });
  }
  return totals;
}

export function sheetCsv({ technician }: Sheet, entries: Entry[]): string {
  return toCsv(
    [
      'Technician',
      'Day',
      'Hours',
      'Billable',
      'Role',
      'Company',
      'Number',
      'Title or activity',
      'Summary',
      'Entered by',
    ],
    entries.map(({ day, hours, billable, role, target, activity, summary, enteredBy }) => [
      technician.email,
      day,
      hours,
      billable ? 'yes' : 'no',
      role,
      target?.company ?? '',
      target?.number ?? '',
      target?.title ?? activity ?? '',
      summary,
      enteredBy ?? '',
    ]),
  );
}

export const givenHours = z.union([z.number(), label]).describe('Over 0 and under 24: 0.5, "1:30" or "90m".');
export const givenSummary = z.string().trim().max(32_000);

export const generalTimeSchema = z.strictObject({
  activity: label.describe("One of the config's timesheets.activities."),
  hours: givenHours,
  day: day.describe('Up to a year ahead.'),
  summary: givenSummary.optional(),
  technician: mailAddress.optional().describe('By default yourself.'),
});

/** Time on no ticket or task. It is never billable, and has the technician's default role. Gives its id. */
export async function addGeneralTime(
  { database, config, desk }: Needs,
  person: Person,
  input: z.output<typeof generalTimeSchema>,
): Promise<number> {
  requireBuiltinDesk(config);
  const email = input.technician ?? person.email;
  const technician = (await desk.reader().people(email ? [email] : [])).technicians.find(
    ({ active }) => active,
  );
  if (!technician) throw new UserError(`${email ?? person.name} is not an active technician. Name one.`);
  requireMayEnterFor(config, person, technician);

  const { activities } = config.timesheets;
  const activity = named(activities, input.activity);
  if (!activity)
    throw new UserError(
      `There is no activity ${quoted(input.activity)}. Use one of: ${activities.join(', ')}.`,
    );
  if (!technician.roles[0]) throw new UserError(`${technician.name} holds no role to log time under.`);
  requireDayInReach(input.day, config, { isGeneral: true });
  const worked = hoursOf(input.hours, config);
  const startedAt = morningOf(input.day, config);
  const endedAt = new Date(startedAt.getTime() + lengthMs(worked));

  return database.transaction(async (sql) => {
    await requireOpenSheet(sql, config, technician.id, input.day);
    const rows = await sql.query<{ id: number }>(
      `INSERT INTO time_entry (technician_id, role, hours, started_at, ended_at, day, activity, summary, entered_by, billable, internal)
       VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, false, true) RETURNING id`,
      [
        technician.id,
        technician.roles[0],
        worked,
        startedAt,
        endedAt,
        input.day,
        activity,
        input.summary || activity,
        proxyOf(person, technician),
      ],
    );
    return onlyRow(rows).id;
  });
}
