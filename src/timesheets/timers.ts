import { pauseTimers, runTimer, secondsAt } from './counting.ts';
import { UserError } from '../platform/errors.ts';
import type { Sql } from '../platform/sql.ts';
import { quoted } from '../triage/names.ts';
import type { Needs } from './entries.ts';
import type { Person } from './people.ts';
import { requireBuiltinDesk } from './settings.ts';
import { holdTechnician } from './sheets.ts';

export interface Timer {
  id: number;
  technicianId: number;
  number: string;
  title: string;
  note: string;
  running: boolean;
  /** What it has counted by now. */
  seconds: number;
  pausedAt: Date | null;
}

/** The running one first. */
export function timersOf(sql: Sql, email: string | null): Promise<Timer[]> {
  return sql.query<Timer>(
    `SELECT timer.id, technician_id, number, title, note, running_since IS NOT NULL AS running, ${secondsAt('now()')} AS seconds, paused_at
     FROM timer JOIN technician ON technician.id = technician_id JOIN target ON target.id = target_id
     WHERE email = $1 ORDER BY paused_at DESC NULLS FIRST`,
    [email],
  );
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

  await database.transaction(async (sql) => {
    await holdTechnician(sql, technician.id);
    await runTimer(sql, technician.id, target.id, new Date(), note);
  });
}

export async function pauseTimer({ database }: Needs, person: Person, id: number): Promise<void> {
  const { technicianId, running } = await ownTimer(database, person, id);
  if (running) await pauseTimers(database, technicianId, new Date());
}

export async function discardTimer({ database }: Needs, person: Person, id: number): Promise<void> {
  await database.query('DELETE FROM timer WHERE id = $1', [(await ownTimer(database, person, id)).id]);
}
