import { builtinDesk } from '../../../src/desk/builtin/desk.ts';
import { DeskRefusal } from '../../../src/desk/refusal.ts';
import { install } from '../../support/installation.js';

let site, desk, applying, ticket, theo;
let count = 0;

beforeAll(async () => {
  site = await install();
  desk = builtinDesk(site.database, 'UTC');
  applying = { sql: site.database, key: 'key' };
  [theo] = (await desk.reader().people(['theo@lighthouse.example'])).technicians;
});
afterAll(() => site.remove());
beforeEach(async () => {
  const number = `T20260106.000${++count}`;
  const fields = { Site: 'North', Floor: '1' };
  await site.import({
    tickets: [{ number, title: 'Slow', company: 'maple', status: 'New', priority: 'Low', fields }],
  });
  ticket = await desk.reader().target(number);
});

const row = async () => (await site.database.query('SELECT * FROM target WHERE id = $1', [ticket.id]))[0];

test('an update sets what is given and keeps the rest', async () => {
  const update = { priority: 'high', assignee: theo, fields: { floor: '2' } };
  expect(await desk.update(ticket, update, applying)).toMatchObject({
    title: 'Slow',
    status: 'New',
    priority: 'High',
  });
  await desk.update(ticket, { title: 'Very slow' }, applying);
  expect(await row()).toMatchObject({ title: 'Very slow', assigneeId: theo.id });
  expect((await row()).fields).toEqual({ Site: 'North', floor: '2' });

  await desk.update(ticket, { assignee: null }, applying);
  expect((await row()).assigneeId).toBeNull();
});

test('an unknown choice changes nothing', async () => {
  await expect(desk.update(ticket, { title: 'Other', queue: 'Nowhere' }, applying)).rejects.toThrow(
    DeskRefusal,
  );
  expect((await row()).title).toBe('Slow');
});

test('resolving adds an internal note and the resolution, and completes the ticket', async () => {
  const applied = await desk.resolve(ticket, { text: 'Rebooted.', technician: theo }, applying);
  expect([applied.status, (await row()).resolution]).toEqual(['Complete', 'Rebooted.']);
  const notes = await site.database.query('SELECT * FROM note WHERE target_id = $1', [ticket.id]);
  expect(notes).toMatchObject([{ text: 'Rebooted.', internal: true, technicianId: theo.id }]);
});

test('a ticket with time on it stays open', async () => {
  const time = { hours: 1, startedAt: new Date(0), endedAt: new Date(3_600_000), role: 'Engineer' };
  const rest = { text: 'Looked.', status: null, internal: false, files: [] };
  await desk.apply({ type: 'time-entry', target: ticket, technician: theo, ...time, ...rest }, applying);
  expect((await desk.resolve(ticket, { text: 'Done.', technician: null }, applying)).status).toBe('New');
});

test('it has no links, and passes its check', async () => {
  expect(await desk.linkTo(ticket.number)).toBeNull();
  expect(await desk.check()).toEqual([{ ok: true, detail: expect.stringContaining('Lighthouse IT') }]);
});
