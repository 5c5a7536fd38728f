import { MIA, THEO } from '../../support/compose.js';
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

  test("a ticket's contact and device are set and cleared", async () => {
    const { json } = await api('POST', '/tickets', { title: 'No signal', company: 'Harbor Dental' });
    const change = async (body) => (await api('PATCH', `/tickets/${json.number}`, body)).json;
    expect(await change({ contact: MIA, device: 'Reception-PC' })).toMatchObject({
      contact: MIA,
      device: 'reception-pc',
    });
    expect(await change({ contact: null })).toMatchObject({ contact: null, device: 'reception-pc' });
    expect(await change({ device: null })).toMatchObject({ device: null });
    expect((await change({ contact: 'raj@juniper.example' })).error).toContain(
      'not an active contact of Harbor Dental',
    );
    expect((await change({ device: 'files01' })).error).toContain('no active device');
    expect(
      await app.database.query('SELECT DISTINCT action FROM audit_entry WHERE subject = $1 ORDER BY 1', [
        json.number,
      ]),
    ).toEqual([{ action: 'ticket.create' }, { action: 'ticket.update' }]);
  });

  test('only the built-in desk moves a ticket to a new contact, or removes its due time', async () => {
    const { json } = await api('POST', '/tickets', {
      title: 'Misfiled',
      company: 'maple',
      dueAt: '2031-07-01T09:00:00Z',
    });
    const path = `/tickets/${json.number}`;
    const moved = await api('PATCH', path, { company: 'Harbor Dental', contact: MIA });
    const undated = await api('PATCH', path, { dueAt: null });
    expect([moved.json.contact, undated.status, (await api('GET', path)).json.dueDateTime]).toEqual(
      desk === 'builtin' ? [MIA, 200, null] : [undefined, 400, expect.stringContaining('2031-07-01')],
    );
    expect((await api('PATCH', '/tickets/T20260105.9001', { contact: MIA })).error).toContain('is a task');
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
