import type { NewTimeEntry } from '../../change.ts';
import { actingAs, writeAs, type Acting } from './author.ts';
import { create, ENTITIES, equals, idsOf, notBefore, sameText, sameTime, type Body } from './entities.ts';
import type { Job, Part } from './job.ts';
import { NO_TEXT } from './note.ts';
import { checked, refuse, roleId, workTypeId } from './values.ts';

const MOST_HOURS = 24;

/** A summary is required, and customers see it on invoices. */
const INTERNAL_SUMMARY = 'See the internal notes.';

export function timeEntryPart(job: Job, entry: NewTimeEntry): Part {
  const { api, journal, key, timezone } = job;
  const { target, technician, hours, startedAt } = entry;
  const ready = timeEntryBody(job, entry);
  const { summaryNotes, internalNotes } = textsOf(entry);

  const send = async (acting: Acting | null): Promise<number> =>
    create(api, 'TimeEntries', await ready, { as: acting?.as });

  const isOurs = (record: Body): boolean =>
    sameTime(record.startDateTime, startedAt.toISOString()) &&
    sameText(record.summaryNotes, summaryNotes) &&
    sameText(record.internalNotes, internalNotes);

  async function run(): Promise<void> {
    const filter = [equals(ENTITIES[target.kind].parent, target.id), equals('resourceID', technician.id)];
    await journal.once(key, 'time entry', {
      likeness: ['TimeEntries', filter],
      write: () => writeAs(job, 'TimeEntries', actingAs(technician), send),
      async look(since) {
        const records = await api.all<Body>('TimeEntries', [...filter, notBefore('createDateTime', since)]);
        return idsOf(records.filter(isOurs));
      },
    });
  }
  const day = startedAt.toLocaleDateString('en-CA', { timeZone: timezone });
  return { what: `the time entry on ${target.number} (${hours} h, ${day})`, ready, run };
}

function textsOf({ text, internal }: NewTimeEntry): { summaryNotes: string; internalNotes?: string } {
  if (!text.trim()) return { summaryNotes: NO_TEXT };
  return internal ? { summaryNotes: INTERNAL_SUMMARY, internalNotes: text } : { summaryNotes: text };
}

/** Without `dateWorked`, Autotask takes the day on which the work began in the technician's own zone. */
async function timeEntryBody({ reference }: Job, entry: NewTimeEntry): Promise<Body> {
  const { target, hours, startedAt, endedAt } = entry;
  if (target.kind === 'project') refuse('Autotask takes time on a ticket or a task, not on a project.');
  if (!(hours > 0 && hours <= MOST_HOURS && startedAt < endedAt)) {
    refuse(`Autotask takes time entries of more than 0 and at most ${MOST_HOURS} hours, not ${hours}.`);
  }
  return checked(reference, 'TimeEntries', {
    [ENTITIES[target.kind].parent]: target.id,
    resourceID: entry.technician.id,
    roleID: await roleId(reference, entry.role),
    billingCodeID: await workTypeId(reference, entry.workType),
    startDateTime: startedAt.toISOString(),
    endDateTime: endedAt.toISOString(),
    hoursWorked: hours,
    ...textsOf(entry),
  });
}
