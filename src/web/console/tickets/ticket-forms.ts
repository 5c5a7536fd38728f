import type { FastifyRequest } from 'fastify';
import type { PeopleAndCompanies } from '../../../desk/builtin/records/targets.ts';
import type { Correspondence, WholeTarget } from '../../../desk/builtin/records/timeline.ts';
import type { Choices } from '../../../desk/records.ts';
import { mayEnterFor } from '../../../timesheets/people.ts';
import { button, checkbox, form, hidden, input, select, textarea, type Choice } from '../../view/forms.ts';
import { html, url, type Content, type Html } from '../../view/html.ts';
import { card } from '../../view/parts.ts';
import { startButton } from '../time/timers.ts';

export interface Editable extends PeopleAndCompanies {
  target: WholeTarget;
  correspondence: Correspondence;
  choices: Choices;
}

const statusNames = ({ choices }: Editable): string[] => choices.statuses.ticket.map(({ name }) => name);

/** A choice that is made can be changed, but not taken back. */
const choose = (label: string, name: string, names: string[], value: string): Html =>
  select(label, name, value ? names : [['', 'None'], ...names], value);

export function changeForm(request: FastifyRequest, editable: Editable): Html {
  const { target, choices, companies, technicians } = editable;
  const was = {
    title: target.title,
    status: target.statusName ?? '',
    priority: target.priorityName ?? '',
    queue: target.queueName ?? '',
    assignee: target.assignee?.email ?? '',
    company: target.company.name,
  };
  const assignees = technicians
    .filter(({ id, active }) => active || id === target.assigneeId)
    .map(({ email, name }): Choice => [email, name]);
  const owners = companies
    .filter(({ id, active }) => active || id === target.companyId)
    .map(({ name }) => name);

  return form(request, url(['tickets', target.number]), [
    hidden('was', new URLSearchParams(was).toString()),
    input('Title', 'title', was.title, { required: true }),
    choose('Status', 'status', statusNames(editable), was.status),
    target.kind === 'ticket' && [
      choose('Priority', 'priority', choices.priorities, was.priority),
      choose('Queue', 'queue', choices.queues, was.queue),
    ],
    select('Assignee', 'assignee', [['', 'Nobody'], ...assignees], was.assignee),
    target.kind !== 'task' &&
      select('Company', 'company', owners, was.company, {
        hint: target.contact || target.device ? 'A move drops the contact and the device.' : undefined,
      }),
    button('Save'),
  ]);
}

export function writingForms(request: FastifyRequest, editable: Editable): Html {
  const { target, correspondence } = editable;
  const status = select('Then set the status', 'status', [['', 'Leave it'], ...statusNames(editable)]);
  const fold = (summary: string, path: string, fields: Content): Html =>
    html`<details name="write" id="${path}"><summary>${summary}</summary>${form(request, url(['tickets', target.number, path]), fields)}</details>`;
  const isTechnician = editable.technicians.some(
    ({ email, active }) => active && email === request.actor.email,
  );
  const customer = target.contact?.email ?? correspondence.mails.at(-1)?.sender;

  return card(null, [
    fold('Add a note', 'notes', [
      textarea('Note', 'text', null, { required: true }),
      html`<div class="grid">${status}</div>`,
      checkbox('The customer may see it. It is not mailed.', 'public', false),
      button('Add the note', { tone: 'primary' }),
    ]),
    target.kind !== 'project' &&
      fold('Log time', 'time', [
        html`<div class="grid">${timeFields(request, editable)}${status}</div>`,
        textarea('Summary', 'summary', null, { rows: 3 }),
        checkbox('Not billable', 'free', false),
        button('Log the time', { tone: 'primary' }),
      ]),
    request.services.config.notices &&
      fold('Reply to the customer', 'replies', [
        html`<div class="grid">${input('To', 'to', customer, { type: 'email', required: true })}${status}</div>`,
        textarea('Reply', 'text', null, { required: true, hint: 'It is mailed, and kept as a public note.' }),
        button('Send the reply', { tone: 'primary' }),
      ]),
    target.kind !== 'project' && isTechnician && startButton(request, target.number, 'Start a timer'),
  ]);
}

function timeFields(request: FastifyRequest, { technicians }: Editable): Content {
  const { email } = request.actor;
  const offered = technicians.filter(
    (one) => one.active && mayEnterFor(request.services.config, request.actor, one),
  );
  const forAnyone = offered.some((one) => one.email !== email);
  const roles = new Set(offered.flatMap((one) => one.roles.map(({ roleName }) => roleName)));
  const names = offered.map((one): Choice => [one.email, one.name]);
  return [
    input('Hours', 'hours', null, { required: true, placeholder: '0.5, 1:30 or 90m' }),
    forAnyone &&
      select('Technician', 'technician', [['', 'Choose one'], ...names], email, { required: true }),
    select('Role', 'role', [['', 'Their default'], ...roles]),
    input('Day', 'day', null, { type: 'date', hint: 'Left empty, it ends now.' }),
  ];
}

export const taskForm = (request: FastifyRequest, project: string): Html =>
  form(
    request,
    '/tasks',
    [
      hidden('project', project),
      input('New task', 'title', null, { required: true }),
      button('Add the task'),
    ],
    { inline: true },
  );
