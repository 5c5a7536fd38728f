import { z } from 'zod';
import type { Applied, NewTicket } from '../../../desk/change.ts';
import { planTicket } from '../../../triage/changes/ticket.ts';
import { ticketBody } from '../../../triage/content/body.ts';
import { defineAction, type StepContext } from '../../action.ts';
import { fit } from './content.ts';
import { choose, fields, fill, line, oneLine, optional, refuse, type Filled } from './keys.ts';
import { findRequester } from './requester.ts';
import { runStart } from './run-start.ts';

/** Unlike the other keys, one of these that comes out empty is a miss, and does not mean the sender. */
const name = line.optional().transform((render) => render ?? (() => undefined));

export const ticketKeys = z.strictObject({
  company: name,
  contact: name,
  device: name,
  title: optional,
  description: optional,
  status: optional,
  priority: optional,
  queue: optional,
  source: optional,
  subIssue: optional,
  fields,
});

type Keys = Filled<z.output<typeof ticketKeys>>;

export const createTicket = defineAction({
  name: 'create-ticket',
  acts: true,
  settings: ticketKeys,
  run: (keys, step) => openTicket(step, fill(keys, step.scope)),
});

export async function openTicket(step: StepContext, keys: Keys): Promise<Applied> {
  const choices = await step.desk.reader.choices();
  const usual = await usualTicket(step, keys);
  const ticket = await step.desk.apply({
    ...usual,
    status: choose('status', keys.status, choices.statuses.ticket) ?? usual.status,
    priority: choose('priority', keys.priority, choices.priorities) ?? usual.priority,
    queue: choose('queue', keys.queue, choices.queues) ?? usual.queue,
    source: choose('source', keys.source, choices.sources) ?? usual.source,
    subIssue: choose('sub-issue', keys.subIssue, choices.subIssues) ?? null,
    fields: keys.fields,
  });
  step.remark(`It opens ${ticket.number} for ${ticket.company}.`);
  return ticket;
}

async function usualTicket(step: StepContext, keys: Keys): Promise<NewTicket> {
  const requester = await findRequester(step, keys);
  const title = keys.title && oneLine(keys.title);
  if (step.mail) {
    const { facts } = step.mail;
    const email = { ...facts.email, subject: title ?? facts.email.subject };
    return planTicket({ ...facts, email }, { ...requester, body: keys.description ?? ticketBody(facts) });
  }

  const { reader } = step.desk;
  const { statuses } = await reader.choices();
  return {
    type: 'ticket',
    ...requester,
    ...fit(step, {
      title: {
        text: title ?? refuse('Without a mail, a ticket needs a "title".'),
        limit: reader.limits.title,
      },
      body: keys.description ?? '',
      limit: reader.limits.description,
    }),
    status: statuses.ticket.find(({ closes }) => !closes)?.name ?? null,
    internal: false,
    technician: null,
    priority: null,
    queue: null,
    source: null,
    subIssue: null,
    workType: null,
    fields: {},
    incidentOf: null,
    openedAt: await runStart(step),
    dueAt: null,
  };
}
