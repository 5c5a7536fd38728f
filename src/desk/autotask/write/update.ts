import { viewOf, type NewNote, type Resolution, type TicketUpdate } from '../../change.ts';
import type { Target, Technician } from '../../records.ts';
import { amend, statusParts } from './amend.ts';
import { equals, fetchRecord, type Body } from './entities.ts';
import type { Job, Part } from './job.ts';
import { notePart } from './note.ts';
import { checked, choose, refuse, roleId, userDefined } from './values.ts';

/** The one status that sets a ticket's completion dates, whatever a tenant calls its others. */
const COMPLETE = 5;

export function updateParts(job: Job, ticket: Target, { status, ...update }: TicketUpdate): Part[] {
  const ready = changesOf(job, ticket, update);

  async function run(): Promise<boolean> {
    const hasAny = await ready.then(
      (changes) => Object.values(changes).some((value) => value !== undefined),
      () => true,
    );
    if (!hasAny) return false;
    await amend(job, 'update', ticket, ready);
    const { title = ticket.title, priority = ticket.priority, queue = ticket.queue } = update;
    job.view &&= { ...job.view, title, priority, queue };
    return true;
  }
  return [
    { what: `the changes to ${ticket.number}`, ready, run },
    ...statusParts(job, ticket, status),
    readBack(job, ticket),
  ];
}

/** A ticket with time on it stays open, for a person to review before it is billed. */
export function resolveParts(job: Job, ticket: Target, { text, technician }: Resolution): Part[] {
  const note: NewNote = {
    type: 'note',
    target: ticket,
    title: 'Resolution',
    text,
    internal: true,
    technician,
    author: null,
    contact: null,
    noteType: null,
    status: null,
    files: [],
  };
  const ready = ticketChanges(job, ticket, { resolution: text });

  async function complete(): Promise<boolean> {
    if (ticket.closed) return false;
    const search = { filter: [equals('ticketID', ticket.id)], IncludeFields: ['id'], MaxRecords: 1 };
    if ((await job.api.page('TimeEntries', search)).items.length > 0) return false;
    await amend(job, 'status', ticket, { status: COMPLETE });
    return true;
  }
  return [
    notePart(job, note),
    { what: 'the resolution', ready, run: () => amend(job, 'resolution', ticket, ready) },
    { what: 'the status Complete', run: complete },
    readBack(job, ticket),
  ];
}

/** Autotask's workflow rules may have changed more than we did. */
const readBack = (job: Job, { id, number }: Target): Part => ({
  what: null,
  async run() {
    const ticket = await job.reference.toTarget('ticket', await fetchRecord(job.api, 'Tickets', id));
    job.view = { ...viewOf(ticket), number };
  },
});

async function changesOf(job: Job, ticket: Target, update: TicketUpdate): Promise<Body> {
  const { reference } = job;
  return ticketChanges(job, ticket, {
    title: update.title,
    description: update.description,
    priority: await choose(reference, 'Tickets', 'priority', update.priority),
    queueID: await choose(reference, 'Tickets', 'queueID', update.queue),
    contactID: update.contact && update.contact.id,
    configurationItemID: update.device && update.device.id,
    dueDateTime: update.dueAt?.toISOString(),
    ...(update.assignee !== undefined && (await assignment(job, update.assignee))),
    userDefinedFields: await userDefined(reference, 'Tickets', update.fields ?? {}),
  });
}

async function ticketChanges({ reference }: Job, { kind, number }: Target, changes: Body): Promise<Body> {
  if (kind !== 'ticket') refuse(`${number} is a ${kind}, not a ticket.`);
  return checked(reference, 'Tickets', changes);
}

/** Autotask takes the technician and a role together. */
async function assignment({ reference }: Job, technician: Technician | null): Promise<Body> {
  if (!technician) return { assignedResourceID: null, assignedResourceRoleID: null };
  const role = technician.roles[0] ?? refuse(`${technician.name} has no role in Autotask to be assigned in.`);
  return { assignedResourceID: technician.id, assignedResourceRoleID: await roleId(reference, role) };
}
