import * as records from '../../../src/desk/builtin/records/save.ts';
import { MIA, THEO } from '../../support/compose.js';
import { useTicketpost } from '../../support/ticketpost.js';

const app = useTicketpost();
const save = (kind, input, id = null) => records[`save${kind}`](app.database, id, input);

test.each([
  ['Company', { name: 'HARBOR dental' }, 'exists already'],
  ['Contact', { company: 'Harbor Dental', name: 'Mia', email: MIA }, 'already has a contact'],
  ['Device', { company: 'Harbor Dental', name: 'Reception-PC' }, 'already has a device'],
  ['Technician', { name: 'Theo', email: THEO }, 'exists already'],
  ['Technician', { name: 'Zed', email: 'zed@lighthouse.example', roles: ['Chef'] }, 'Use one of: Engineer'],
  ['Task', { project: 'P20260105.0001', title: 'Again', number: 'T20260105.0001' }, 'is taken'],
  ['Device', { name: 'stray' }, 'needs its company'],
])('a %s with %j is refused', (kind, input, message) => expect(save(kind, input)).rejects.toThrow(message));

test('a change leaves alone what it does not name', async () => {
  const { id } = await save('Company', {
    name: 'Oak',
    web: 'www.oak.example',
    fields: { A: '1', B: '2', C: '3' },
  });
  const changed = await save('Company', { fields: { a: '9', B: null } }, id);
  expect(changed).toMatchObject({ name: 'Oak', webDomain: 'oak.example' });
  expect(changed.fields).toEqual({ a: '9', C: '3' });
  await expect(save('Company', {}, 999999)).rejects.toThrow('There is no company 999999');
});

test('a contact on a ticket stays at its company', async () => {
  const [{ id }] = await app.database.query('SELECT id FROM contact WHERE email = $1', [MIA]);
  await expect(save('Contact', { company: 'maple' }, id)).rejects.toThrow('is on tickets');
});

test("a project's tasks get free numbers, and follow it to another company", async () => {
  const project = await save('Project', { name: 'Move', company: 'maple' });
  const task = await save('Task', { project: project.number, title: 'Pack' });
  expect(project.number).toMatch(/^P\d{8}\.0001$/);
  expect((await app.receive()).target.number).not.toBe(task.number);

  await save('Project', { company: 'Juniper & Co' }, project.id);
  expect(await app.services.desk.reader().target(task.number)).toMatchObject({
    kind: 'task',
    company: { name: 'Juniper & Co' },
  });
});
