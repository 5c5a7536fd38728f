import { UserError } from '../platform/errors.ts';
import type { Session, Sql } from '../platform/sql.ts';
import { quoted } from '../triage/names.ts';
import { countBy, spanAt, type Count } from '../triage/timer-spans.ts';
import { dropTimer, haltTimer, presentFor, runTimer, spansOf, type TimerKey } from './counting.ts';
import type { Needs } from './entries.ts';
import type { Person } from './people.ts';
import { requireBuiltinDesk } from './settings.ts';
import { holdTechnician } from './sheets.ts';

export interface Timer extends TimerKey, Count {
  id: number;
  number: string;
  title: string;
  note: string;
  running: boolean;
  /** The time that it is counted up to. */
  at: Date;
}

/** The running one first, and then the last to be paused. */
export async function timersOf(sql: Sql, email: string | null): Promise<Timer[]> {
  const timers = await sql.query<Omit<Timer, keyof Count | 'running' | 'at'>>(
    `SELECT timer.id, technician_id, target_id, number, title, note
     FROM timer JOIN technician ON technician.id = technician_id JOIN target ON target.id = target_id
     WHERE email = $1`,
    [email],
  );
  if (!timers[0]) return [];
  const at = await presentFor(sql, timers[0].technicianId);
  const spans = await spansOf(sql, timers[0].technicianId, at);

  return timers
    .flatMap((timer) => {
      const count = countBy(spans, timer.targetId, at);
      return count ? { ...timer, ...count, at, running: spanAt(spans, at)?.targetId === timer.targetId } : [];
    })
    .sort((one, other) => +other.running - +one.running || +other.endedAt - +one.endedAt);
}

export async function ownTimer(sql: Sql, { email }: Person, id: number): Promise<Timer> {
  const timer = (await timersOf(sql, email)).find((own) => own.id === id);
  if (!timer) throw new UserError(`You have no timer ${id}. It may have been stopped already.`);
  return timer;
}

/** Starts or resumes a timer on a ticket or task, and pauses the one that was running. */
export async function startTimer(
  { database, config, desk }: Needs,
  person: Person,
  { number, note }: { number: string; note?: string },
): Promise<void> {
  requireBuiltinDesk(config);
  const reader = desk.reader();
  const technician = (await reader.people(person.email ? [person.email] : [])).technicians.find(
    ({ active }) => active,
  );
  if (!technician)
    throw new UserError(`${person.email ?? person.name} is not an active technician, and so has no timers.`);
  const target = await reader.target(number.trim());
  if (!target || target.kind === 'project')
    throw new UserError(`There is no ticket or task ${quoted(number)}.`);

  const timer = { technicianId: technician.id, targetId: target.id };
  await changeNow(database, timer, (sql, now) => runTimer(sql, timer, now, note));
}

export async function pauseTimer({ database }: Needs, person: Person, id: number): Promise<void> {
  const timer = await ownTimer(database, person, id);
  await changeNow(database, timer, (sql, now) => haltTimer(sql, timer, now));
}

export async function discardTimer({ database }: Needs, person: Person, id: number): Promise<void> {
  const timer = await ownTimer(database, person, id);
  await changeNow(database, timer, (sql) => dropTimer(sql, timer));
}

function changeNow(
  database: Session,
  { technicianId }: TimerKey,
  change: (sql: Sql, now: Date) => Promise<void>,
): Promise<void> {
  return database.transaction(async (sql) => {
    await holdTechnician(sql, technicianId);
    await change(sql, await presentFor(sql, technicianId));
  });
}
