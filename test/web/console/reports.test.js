import { useConsole } from '../../support/console.js';
import { eventually } from '../../support/eventually.js';

const app = useConsole({}, { daemon: true });
const FORM = {
  name: 'weekly',
  base: 0,
  title: 'Week <b>',
  sections: ['mail', 'time'],
  period: 'last_week',
  recipients: 'ann@acme.example\r\nbob@acme.example',
  every: 'week',
  weekday: 'friday',
  day: 1,
  month: 1,
  at: '07:30',
};

test('an admin saves a report and sends it, and the daemon delivers it', async () => {
  expect((await app.as('technician').post('/reports/save', FORM)).status).toBe(403);
  expect((await app.as('admin').post('/reports/save', FORM)).redirect).toBe('/reports/edit?name=weekly');
  expect((await app.as('viewer').get('/reports')).text).toContain('Every Friday at 07:30');
  expect((await app.as('viewer').get('/reports/edit?name=weekly')).text).toContain('Week &#60;b&#62;');

  await app.as('admin').post('/reports/send', { name: 'weekly' });
  await eventually(async () =>
    (await app.as('viewer').get('/reports')).text.includes('Sent to ann@acme.example, bob@acme.example'),
  );
  expect(await app.sent()).toHaveLength(2);
});

test.each([
  [{ company: 'No Such Firm' }, 'No Such Firm'],
  [{ subject: '{{number}}' }, 'not a placeholder'],
  [{ sections: [] }, 'at least one section'],
  [{ every: 'month', day: 'x' }, 'from 1 to 31'],
])('a report with %j is not saved', async (change, message) => {
  expect(
    (await app.as('admin').post('/reports/save', { ...FORM, name: 'other', ...change })).error,
  ).toContain(message);
});

test.each([
  ['from=2026-01-01&to=2026-01-31', 200, '2026-01-01 to 2026-01-31'],
  ['period=yesterday&from=&to=&company=&format=pdf', 200, '%PDF'],
  ['from=2026-01-01', 400, 'both the first and the last day'],
  ['from=2026-02-30&to=2026-03-01', 400, 'Expected a date'],
  ['from=2026-03-02&to=2026-03-01', 400, 'before it starts'],
])('making one now with %s gives %i', async (query, status, text) => {
  expect(await app.as('viewer').get(`/reports/make?sections=mail&${query}`)).toMatchObject({
    status,
    text: expect.stringContaining(text),
  });
});

test('the overview says when a report could not be made', async () => {
  await app.as('admin').post('/reports/save', { ...FORM, name: 'unmade' });
  await app.database.query(
    `INSERT INTO report_delivery (report, actor, due_at, state, last_error) VALUES ('unmade', 'schedule', now(), 'failed', 'Its company is gone.')`,
  );
  expect((await app.as('viewer').get('/')).text).toMatch(
    /unmade<\/a> could not be made.*Its company is gone/,
  );
});
