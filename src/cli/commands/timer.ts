import { stopTimer } from '../../pipeline/by-hand/timer.ts';
import type { Services } from '../../pipeline/services.ts';
import { UserError } from '../../platform/errors.ts';
import type { Person } from '../../timesheets/people.ts';
import { discardTimer, pauseTimer, startTimer, timersOf } from '../../timesheets/timers.ts';
import { Timers } from '../../web/api/time/shapes.ts';
import { auditCommand } from '../access.ts';
import { withPerson, type Acting } from '../acting.ts';
import { print, printJson } from '../output.ts';
import { printTable } from '../table.ts';

type Work = (services: Services, person: Person) => Promise<void>;

/** Does the work, then prints the timers as they stand. */
function listAfter(options: Acting, work?: Work): Promise<void> {
  return withPerson(options, async (services, person) => {
    await work?.(services, person);
    const timers = await timersOf(services.database, person.email);
    if (options.json) return Timers.parse({ items: timers }).items.forEach(printJson);
    if (timers.length === 0) return print(`${person.name} has no timer.`);
    printTable(
      timers.map(({ number, title, running, seconds }) => ({
        number,
        title,
        state: running ? 'running' : 'paused',
        minutes: Math.floor(seconds / 60),
      })),
    );
  });
}

async function timerOn({ database }: Services, { name, email }: Person, number: string): Promise<number> {
  const timer = (await timersOf(database, email)).find((own) => own.number === number.toUpperCase());
  if (!timer) throw new UserError(`${name} has no timer on ${number}.`);
  return timer.id;
}

export const list = (options: Acting): Promise<void> => listAfter(options);

export const start = (number: string, options: Acting & { note?: string }): Promise<void> =>
  listAfter(options, (services, person) => startTimer(services, person, { number, note: options.note }));

export const pause = (number: string, options: Acting): Promise<void> =>
  listAfter(options, async (services, person) =>
    pauseTimer(services, person, await timerOn(services, person, number)),
  );

export const discard = (number: string, options: Acting): Promise<void> =>
  listAfter(options, async (services, person) =>
    discardTimer(services, person, await timerOn(services, person, number)),
  );

export function stop(number: string, options: Acting & { summary?: string; hours?: string }): Promise<void> {
  return withPerson(options, async (services, person) => {
    const logged = await stopTimer(services, person, await timerOn(services, person, number), options);
    await auditCommand(services.database, 'ticket.time', logged.number);
    if (options.json) printJson({ number: logged.number, hours: logged.hours });
    else print(`Logged ${logged.hours} h on ${logged.number}.`);
  });
}
