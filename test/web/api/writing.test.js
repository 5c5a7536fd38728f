import { THEO } from '../../support/compose.js';
import { useConsole } from '../../support/console.js';

describe.each(['builtin', 'autotask'])('on the %s desk', (desk) => {
  const app = useConsole({ desk });
  const api = (method, path, body) => app.as('admin').api(method, `/api/v1${path}`, body);

  test('a ticket is opened, updated, and given a note and time', async () => {
    const opened = await api('POST', '/tickets', {
      title: 'New laptop',
      company: 'harbor dental',
      priority: 'low',
    });
    expect(opened).toMatchObject({ status: 201, json: { company: 'Harbor Dental', priority: 'Low' } });

    const path = `/tickets/${opened.json.number}`;
    expect(await api('PATCH', path, { status: 'In Progress' })).toMatchObject({
      status: 200,
      json: { status: 'In Progress' },
    });
    expect((await api('POST', `${path}/notes`, { text: 'Ordered.' })).status).toBe(201);
    expect((await api('POST', `${path}/time`, { hours: '90m', technician: THEO })).status).toBe(201);
    expect((await api('GET', '/timeentries')).json.items).toMatchObject([{ hoursWorked: 1.5 }]);
  });

  test('a mistake is named, and an unknown ticket is not found', async () => {
    expect(await api('PATCH', '/tickets/T20260105.0001', { status: 'Done' })).toMatchObject({
      status: 400,
      json: { error: expect.stringContaining('Complete') },
    });
    expect((await api('POST', '/tickets/T20190101.0001/notes', { text: 'Hello' })).status).toBe(404);
  });

  test('a company is created and updated, or left to the remote desk', async () => {
    const created = await api('POST', '/companies', { name: 'Orchard Vets' });
    expect(created.status).toBe(desk === 'builtin' ? 201 : 409);
    if (desk !== 'builtin') return;
    const updated = await api('PATCH', `/companies/${created.json.id}`, { web: 'orchard.example' });
    expect(updated.json).toMatchObject({ companyName: 'Orchard Vets', webAddress: 'orchard.example' });
  });
});
