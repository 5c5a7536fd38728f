import { THEO } from '../../support/compose.js';
import { useConsole } from '../../support/console.js';

const app = useConsole();
const SCRIPT = '<img src=x onerror=alert(1)>';
let theo, number;

beforeAll(async () => {
  theo = await app.addUser({ role: 'technician', email: THEO });
  ({ number } = (await app.receive({ subject: SCRIPT })).target);
});

async function entryOn(day) {
  const [entry] = await app.database.query(
    `SELECT entry.id, sheet.id AS sheet, hours::float8, billable, first_day::text, last_day::text FROM time_entry entry
     JOIN time_sheet sheet ON day BETWEEN first_day AND last_day WHERE day = $1`,
    [day],
  );
  return entry;
}

test('an entry is logged, changed and removed, and its words stay text', async () => {
  await theo.post(`/tickets/${number}/time`, { hours: '1', day: '2025-03-04', summary: SCRIPT, free: 'on' });
  const { id, sheet, billable } = await entryOn('2025-03-04');
  expect(billable).toBe(false);
  const { text } = await theo.get(`/time/sheets/${sheet}`);
  expect(text).toContain('&#60;img src=x');
  expect(text).not.toContain(SCRIPT);

  await theo.post(`/time/entries/${id}`, { sheet, hours: '90m', summary: '=1+1', billable: 'on' });
  expect((await app.as('viewer').get(`/time/sheets/${sheet}/csv`)).text).toMatch(
    /2025-03-04,1.5,yes,.*'=1\+1/,
  );
  await theo.post(`/time/entries/${id}/remove`, { sheet });
  expect(await entryOn('2025-03-04')).toBeUndefined();
  expect((await theo.get('/time/sheets/999')).status).toBe(404);
});

test('a rejection needs a reason, which the sheet shows', async () => {
  await theo.post('/time/entries', { activity: 'Travel', day: '2025-04-01', hours: '2', summary: '' });
  const path = `/time/sheets/${(await entryOn('2025-04-01')).sheet}`;
  await theo.post(path, { action: 'submit', reason: '' });
  expect((await theo.get(path)).text).not.toContain('/remove');
  expect((await theo.get('/time?state=submitted')).text).toContain(path);
  expect((await theo.get('/time?state=approved')).text).not.toContain(path);

  expect((await app.as('admin').post(path, { action: 'reject', reason: ' ' })).error).toMatch('Say why');
  await app.as('admin').post(path, { action: 'reject', reason: 'Where to?' });
  expect((await theo.get(path)).text).toMatch(/Rejected<\/strong> by admin@[^]*Where to\?/);
});

test("BigTime's refusal is shown, and can be retried", async () => {
  await theo.post(`/tickets/${number}/time`, { hours: '1', day: '2025-05-06' });
  const { id, sheet } = await entryOn('2025-05-06');
  await app.database.query(
    `INSERT INTO billed_entry (time_entry_id, state, marker, last_error) VALUES ($1, 'failed', 'm', 'Unknown project.')`,
    [id],
  );
  expect((await theo.get(`/time/sheets/${sheet}`)).text).toMatch(/Retry BigTime[^]*Unknown project/);
  await theo.post(`/time/sheets/${sheet}/retry`);
  expect((await theo.get(`/time/sheets/${sheet}`)).text).toContain('Waiting for BigTime');
});

test('a timer is started, paused and logged', async () => {
  await theo.post('/time/timers', { number, note: '' });
  const [path] = /\/time\/timers\/\d+/.exec((await theo.get('/time')).text);
  await theo.post(`${path}/pause`);
  expect((await theo.get('/time')).text).toContain('Resume');
  expect((await theo.post(`${path}/stop`)).message).toContain(`logged on ${number}`);
  expect((await theo.post(`${path}/discard`)).error).toMatch('no timer');
});

test('a timer that was left running is stopped with the true hours', async () => {
  await theo.post('/time/timers', { number });
  await app.database.query(`DELETE FROM timer_span WHERE stopped_at IS NOT NULL`);
  await app.database.query(`UPDATE timer_span SET started_at = now() - interval '3 days'`);
  const [{ id }] = await app.database.query('SELECT id FROM timer');
  expect((await theo.get('/time')).text).toContain('Hours worked');
  expect((await theo.post(`/time/timers/${id}/stop`, { hours: '1:30' })).message).toMatch(
    /^1.50? h are logged/,
  );
});

test('the overview links to a sheet that BigTime did not take', async () => {
  await theo.post(`/tickets/${number}/time`, { hours: '1', day: '2024-02-06' });
  const { id, sheet } = await entryOn('2024-02-06');
  await app.database.query(
    `INSERT INTO billed_entry (time_entry_id, state, marker, last_error)
     VALUES ($1, 'failed', 'a', 'No project code.'), (999999, 'failed', 'b', 'It is locked.')`,
    [id],
  );
  const { text } = await theo.get('/');
  expect(text).toMatch(
    new RegExp(`did not take an entry of <a href="/time/sheets/${sheet}".*No project code`),
  );
  expect(text).toMatch(/may still have .*an entry deleted here.*It is locked/);
});

test('periods saved in the console apply at once, and an overlap is refused', async () => {
  const half = (row, startDay, endDay) => ({
    [`${row}.unit`]: 'month',
    [`${row}.startDay`]: startDay,
    [`${row}.endDay`]: endDay,
    [`${row}.active`]: 'on',
  });
  const save = (second) =>
    app.as('admin').post('/settings/periods/save', {
      name: 'periods',
      base: 0,
      ...half(0, 1, 15),
      ...second,
      '2.unit': '',
    });

  expect((await save(half(1, 15, 0))).error).toMatch('both cover');
  expect((await save(half(1, 16, 0))).message).toMatch('Saved');
  expect((await theo.get('/settings/periods')).text).toContain('Setting 2');
  await theo.post('/time/entries', { activity: 'Travel', day: '2024-02-20', hours: '1' });
  expect(await entryOn('2024-02-20')).toMatchObject({ firstDay: '2024-02-16', lastDay: '2024-02-29' });
});
