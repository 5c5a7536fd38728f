import { createHash } from 'node:crypto';
import { Refused } from '../../../platform/errors.ts';
import { Stuck } from '../../../platform/journal.ts';
import { HOUR } from '../../../platform/time.ts';
import { viewAfter, type NewTicket } from '../../change.ts';
import { Rejected } from '../api/errors.ts';
import { actingAs, signed, writeAs, type Acting } from './author.ts';
import { create, equals, fetchRecord, idsOf, type Body } from './entities.ts';
import { incidentFields } from './incident.ts';
import { targetIdOf, type Job, type Part } from './job.ts';
import { checked, choose, userDefined, usualValue, workTypeId } from './values.ts';

const NEW = 1;
const DESCRIPTION_LENGTH = 8000;
const USUAL_DUE_MS = 24 * HOUR;

/** Creates the ticket, then reads it: Autotask answers a write with the id alone. */
export function ticketParts(job: Job, ticket: NewTicket): Part[] {
  const { api, journal, key } = job;
  const externalID = externalIdOf(key);
  const ready = ticketBody(job, ticket);

  async function send(acting: Acting | null): Promise<number> {
    const description = signed(ticket.text, acting ? null : ticket.technician, DESCRIPTION_LENGTH);
    const links = { externalID, contactID: job.contactId ?? undefined, ...incidentFields(job) };
    return createWithDueDate(job, ticket, { ...(await ready), ...links, description }, acting);
  }

  const creation: Part = {
    what: 'the ticket',
    ready,
    async run() {
      job.targetId = await journal.once(key, 'ticket', {
        write: () => writeAs(job, 'Tickets', actingAs(ticket.technician), send),
        look: async () => idsOf(await api.all('Tickets', [equals('externalID', externalID)], ['id'])),
      });
      creation.what = `the ticket with the id ${job.targetId}`;
    },
  };

  async function readBack(): Promise<void> {
    const record = await fetchRecord(api, 'Tickets', targetIdOf(job)).catch((error: unknown) => {
      // A refusal without a number would pass for "no ticket", and a replay would make a second.
      if (!(error instanceof Refused)) throw error;
      throw new Stuck(`Autotask made ${creation.what}, but will not show it: ${error.message}`);
    });
    const number = String(record.ticketNumber);
    const label = (field: string): Promise<string | null> =>
      job.reference.labelOf('Tickets', field, record[field]);
    const [status, priority, queue] = await Promise.all([
      label('status'),
      label('priority'),
      label('queueID'),
    ]);

    job.view = { ...viewAfter(ticket), number, status, priority, queue };
    creation.what = `the ticket ${number}`;
    if (record.externalID !== externalID) {
      job.warnings.push({
        code: 'desk-duplicate',
        message: `Autotask took it for a duplicate of ${number}.`,
      });
    }
  }
  return [creation, { what: null, run: readBack }];
}

/** Of the key alone, which is random: a rule that is taken up again may word its ticket differently. */
function externalIdOf(key: string): string {
  const hash = createHash('sha256').update(key);
  return `ticketpost-${hash.digest('hex').slice(0, 32)}`;
}

async function ticketBody({ reference, warnings }: Job, ticket: NewTicket): Promise<Body> {
  const pick = (field: string, label: string | null): Promise<number | undefined> =>
    choose(reference, 'Tickets', field, label);
  const subIssueType = await pick('subIssueType', ticket.subIssue);
  const subIssues = subIssueType === undefined ? [] : await reference.picklist('Tickets', 'subIssueType');
  const issueType = subIssues.find(({ value }) => Number(value) === subIssueType)?.parentValue;
  const leaveOut = (fault: string): void =>
    void warnings.push({ code: 'field-left-out', message: `${fault} The ticket was made without it.` });

  return checked(reference, 'Tickets', {
    companyID: ticket.company.id,
    title: ticket.title,
    description: ticket.text,
    status: (await pick('status', ticket.status)) ?? (await usualValue(reference, 'Tickets', 'status', NEW)),
    priority:
      (await pick('priority', ticket.priority)) ?? (await usualValue(reference, 'Tickets', 'priority')),
    queueID: await pick('queueID', ticket.queue),
    source: await pick('source', ticket.source),
    issueType: issueType ? Number(issueType) : undefined,
    subIssueType,
    billingCodeID: await workTypeId(reference, ticket.workType),
    configurationItemID: ticket.device?.id,
    dueDateTime: ticket.dueAt?.toISOString(),
    userDefinedFields: await userDefined(reference, 'Tickets', ticket.fields, leaveOut),
  });
}

/** The ticket category may supply a due date, and then ours must not replace it. Only a refusal tells. */
async function createWithDueDate(
  job: Job,
  ticket: NewTicket,
  body: Body,
  acting: Acting | null,
): Promise<number> {
  const { api, quirks } = job;
  const usual = new Date(ticket.openedAt.getTime() + USUAL_DUE_MS).toISOString();
  const send = (dueDateTime: unknown): Promise<number> =>
    create(api, 'Tickets', { ...body, dueDateTime }, { ...acting });
  if (body.dueDateTime || quirks.has('due date')) return send(body.dueDateTime ?? usual);

  try {
    return await send(undefined);
  } catch (error) {
    if (!(error instanceof Rejected && /due ?date/i.test(error.message))) throw error;
    quirks.learn(
      'due date',
      'Autotask needs a due date and the mailbox sets none, so tickets are due in 24 hours.',
    );
    return send(usual);
  }
}
