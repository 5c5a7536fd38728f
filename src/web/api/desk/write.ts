import type { FastifyRequest } from 'fastify';
import { z } from 'zod';
import * as records from '../../../desk/builtin/records/save.ts';
import type { Applied } from '../../../desk/change.ts';
import type { Entity } from '../../../desk/query/entities.ts';
import * as byHand from '../../../pipeline/by-hand.ts';
import type { Database } from '../../../platform/database.ts';
import type { UserRole } from '../../context.ts';
import { decline, endpoint, type Endpoint } from '../endpoint.ts';
import { Target } from '../mails/shapes.ts';
import { DeskRecord, recordAt, recordId } from './record.ts';

const CREATED = { 201: 'It was written.' };

const openTicket = endpoint({
  name: 'openTicket',
  route: 'POST /tickets',
  access: 'technician',
  summary: 'Open a ticket',
  body: byHand.newTicketSchema,
  answer: Target,
  statuses: CREATED,
  async handle({ body }, request, reply) {
    const ticket = await byHand.openTicket(request.services, request.actor, body);
    await request.audit('ticket.create', ticket.number);
    reply.code(201);
    return ticket;
  },
});

function onTarget<Body extends z.ZodType>(
  declared: Pick<Endpoint, 'name' | 'route' | 'summary'> & { action: string; body: Body },
  write: (request: FastifyRequest, number: string, body: z.output<Body>) => Promise<Applied>,
): Endpoint {
  const { action, ...described } = declared;
  const adds = declared.route.startsWith('POST');
  return endpoint({
    ...described,
    access: 'technician',
    params: { id: z.string().describe("The number of a ticket, task or project, or a ticket's `id`.") },
    answer: Target,
    statuses: adds ? CREATED : undefined,
    async handle({ params: { id }, body }, request, reply) {
      const number = /^\d+$/.test(id) ? String((await recordAt(request, 'Tickets', id)).ticketNumber) : id;
      const target = await write(request, number, body);
      await request.audit(`${target.kind}.${action}`, target.number);
      reply.code(adds ? 201 : 200);
      return target;
    },
  });
}

type Save<Body> = (
  database: Database,
  id: number | null,
  body: Body,
  timezone: string,
) => Promise<{ id: number }>;

/** A pair of routes, to create a record of the built-in desk and to update one. */
function saving<Body extends z.ZodType>(
  {
    entity,
    path,
    noun,
    access = 'technician',
  }: { entity: Entity; path: string; noun: string; access?: UserRole },
  body: Body,
  save: Save<z.output<Body>>,
): Endpoint[] {
  async function write(
    request: FastifyRequest,
    given: string | null,
    input: z.output<Body>,
  ): Promise<z.output<typeof DeskRecord>> {
    const { desk, database, config } = request.services;
    if (!desk.local) decline(409, `The desk is ${config.desk}. Change a ${noun} there.`);
    const existing = given === null ? null : Number((await recordAt(request, entity, given)).id);
    const { id } = await save(database, existing, input, config.timezone);
    await request.audit(`${noun}.${given === null ? 'create' : 'update'}`, `${noun} ${id}`);
    return recordAt(request, entity, id);
  }

  const title = noun.charAt(0).toUpperCase() + noun.slice(1);
  const shared = { access, body, answer: DeskRecord };
  const remote = { 409: 'The desk is remote.' };
  return [
    endpoint({
      ...shared,
      name: `create${title}`,
      route: `POST /${path}`,
      summary: `Create a ${noun} on the built-in desk`,
      statuses: { ...CREATED, ...remote },
      async handle(given, request, reply) {
        const record = await write(request, null, given.body);
        reply.code(201);
        return record;
      },
    }),
    endpoint({
      ...shared,
      name: `update${title}`,
      route: `PATCH /${path}/:id`,
      summary: `Set what is given of a ${noun} on the built-in desk`,
      params: { id: recordId },
      statuses: remote,
      handle: (given, request) => write(request, given.params.id, given.body),
    }),
  ];
}

export const writeEndpoints = [
  openTicket,
  onTarget(
    {
      name: 'updateTicket',
      route: 'PATCH /tickets/:id',
      summary: 'Set what is given of a ticket',
      action: 'update',
      body: byHand.ticketUpdateSchema,
    },
    ({ services }, number, body) => byHand.updateTicket(services, number, body),
  ),
  onTarget(
    {
      name: 'addNote',
      route: 'POST /tickets/:id/notes',
      summary: 'Add a note',
      action: 'note',
      body: byHand.noteSchema,
    },
    ({ services, actor }, number, body) => byHand.addNote(services, actor, number, body),
  ),
  onTarget(
    {
      name: 'logTime',
      route: 'POST /tickets/:id/time',
      summary: 'Log time',
      action: 'time',
      body: byHand.timeEntrySchema,
    },
    ({ services, actor }, number, body) => byHand.logTime(services, actor, number, body),
  ),
  ...saving(
    { entity: 'Companies', path: 'companies', noun: 'company' },
    records.companySchema,
    records.saveCompany,
  ),
  ...saving(
    { entity: 'Contacts', path: 'contacts', noun: 'contact' },
    records.contactSchema,
    records.saveContact,
  ),
  ...saving(
    { entity: 'ConfigurationItems', path: 'devices', noun: 'device' },
    records.deviceSchema,
    records.saveDevice,
  ),
  ...saving(
    { entity: 'Projects', path: 'projects', noun: 'project' },
    records.projectSchema,
    records.saveProject,
  ),
  ...saving({ entity: 'Tasks', path: 'tasks', noun: 'task' }, records.taskSchema, records.saveTask),
  ...saving(
    { entity: 'Resources', path: 'technicians', noun: 'technician', access: 'admin' },
    records.technicianSchema,
    records.saveTechnician,
  ),
];
