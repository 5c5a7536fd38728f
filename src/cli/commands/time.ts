import { logTime, timeEntrySchema } from '../../pipeline/by-hand.ts';
import { changeEntry, entryChangeSchema, removeEntry } from '../../timesheets/change-entry.ts';
import { addGeneralTime, generalTimeSchema } from '../../timesheets/entries.ts';
import { localDate } from '../../triage/local-time.ts';
import { auditCommand, readArguments } from '../access.ts';
import { withPerson, type Acting } from '../acting.ts';
import { print, printJson } from '../output.ts';

export function log(number: string, hours: string, options: Acting): Promise<void> {
  const entry = readArguments(timeEntrySchema.strip(), { ...options, hours });
  return withPerson(options, async (services, person) => {
    const logged = await logTime(services, person, number, entry);
    await auditCommand(services.database, 'ticket.time', logged.number);
    if (options.json) printJson({ number: logged.number, hours: logged.hours });
    else print(`Logged ${logged.hours} h on ${logged.number}.`);
  });
}

export function general(activity: string, hours: string, options: Acting): Promise<void> {
  return withPerson(options, async (services, person) => {
    const day = localDate(new Date(), services.config.timezone);
    const entry = readArguments(generalTimeSchema.strip(), { day, ...options, activity, hours });
    const id = await addGeneralTime(services, person, entry);
    await auditCommand(services.database, 'time.add', `entry ${id}`);
    if (options.json) printJson({ id });
    else print(`Added entry ${id}.`);
  });
}

export function change(id: number, options: Acting): Promise<void> {
  const wanted = readArguments(entryChangeSchema.strip(), options);
  return withPerson(options, async (services, person) => {
    const changes = await changeEntry(services, person, id, wanted);
    await auditCommand(services.database, 'time.change', `entry ${id}`, changes);
    if (options.json) printJson({ id });
    else print(`Entry ${id}: ${changes}.`);
  });
}

export function remove(id: number, options: Acting): Promise<void> {
  return withPerson(options, async (services, person) => {
    const was = await removeEntry(services, person, id);
    await auditCommand(services.database, 'time.remove', `entry ${id}`, was);
    if (options.json) printJson({ id });
    else print(`Removed entry ${id}.`);
  });
}
