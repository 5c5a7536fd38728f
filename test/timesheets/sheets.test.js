import { runCommand, runJson } from '../support/command.js';
import { THEO } from '../support/compose.js';
import { useConsole } from '../support/console.js';

const INES = 'ines@lighthouse.example';
const app = useConsole({
  timezone: 'America/Chicago',
  timesheets: { approvers: [INES], roundUpTo: '15m' },
});

const DAY = 86_400_000;
let theo, ines, number;
let weeksBack = 10;

/** A Wednesday in a week that no other test uses. */
function freshDay() {
  const past = new Date(Date.now() - ++weeksBack * 7 * DAY);
  return new Date(+past - (past.getUTCDay() - 3) * DAY).toISOString().slice(0, 10);
}

const api = (who, method, path, body) => who.api(method, `/api/v1${path}`, body);
const log = (who, entry) => api(who, 'POST', `/tickets/${number}/time`, { hours: 1, ...entry });
const move = (who, { id }, action, reason) =>
  api(who, 'POST', `/timesheets/${id}/events`, { action, reason });

async function sheetOn(day, technician = THEO) {
  const { json } = await api(theo, 'GET', `/timesheets?technician=${technician}&from=${day}&to=${day}`);
  return (await api(theo, 'GET', `/timesheets/${json.items[0].id}`)).json;
}

async function sheetWithAnHour(who = theo, technician = THEO) {
  const day = freshDay();
  await log(who, { day });
  return { day, ...(await sheetOn(day, technician)) };
}

const mail = (text, date, subject = number) =>
  app.receive({ from: THEO, subject: `Re: ${subject}`, text, date, receivedAt: date });

beforeAll(async () => {
  theo = await app.addUser({ role: 'technician', email: THEO });
  ines = await app.addUser({ role: 'technician', email: INES });
  ({ number } = (await app.receive()).target);
});

describe('entries', () => {
  test('mailed time joins the sheet of its local date, rounded', async () => {
    const day = freshDay();
    const monday = new Date(Date.parse(day) + 5 * DAY);
    // Three in the morning in UTC is still Sunday in Chicago.
    await mail('#T=20m', new Date(+monday + 3 * 3.6e6));
    const sheet = await sheetOn(day);
    expect(sheet).toMatchObject({ state: 'draft', hours: 0.5, billableHours: 0.5 });
    expect(sheet.days.map(({ hours }) => hours)).toEqual([0, 0, 0, 0, 0, 0, 0.5]);
  });

  test('general time and time that is not billable count as hours only', async () => {
    const { day } = await sheetWithAnHour();
    await log(theo, { day, hours: 2, billable: false });
    const { json } = await api(theo, 'POST', '/timeentries', { day, activity: 'training', hours: '25m' });
    expect(await sheetOn(day)).toMatchObject({ hours: 3.5, billableHours: 1 });
    expect((await api(theo, 'PATCH', `/timeentries/${json.id}`, { billable: true })).error).toMatch('never');
    expect((await api(theo, 'POST', '/timeentries', { day, activity: 'Nap', hours: 1 })).error).toMatch(
      'Meeting',
    );
    expect((await api(theo, 'GET', `/timeentries/${json.id}`)).status).toBe(200);
  });

  test('an entry can be changed and removed, but not by a colleague', async () => {
    const { day, entries } = await sheetWithAnHour();
    const path = `/timeentries/${entries[0].id}`;
    expect((await api(app.as('technician'), 'DELETE', path)).status).toBe(403);
    await api(theo, 'PATCH', path, { hours: '1:40', summary: 'Longer' });
    expect((await sheetOn(day)).entries).toMatchObject([{ hours: 1.75, summary: 'Longer' }]);
    await api(theo, 'DELETE', path);
    expect(await sheetOn(day)).toMatchObject({ hours: 0, entries: [] });
  });

  test('only an approver enters time for another, and is named on it', async () => {
    const day = freshDay();
    expect((await log(theo, { day, technician: INES })).status).toBe(403);
    await log(ines, { day, technician: THEO });
    expect((await sheetOn(day)).entries).toMatchObject([{ enteredBy: INES }]);
  });
});

describe('approval', () => {
  test('each step is kept with who and why', async () => {
    const sheet = await sheetWithAnHour();
    expect((await move(ines, sheet, 'approve')).error).toMatch('is draft');
    await move(theo, sheet, 'submit');
    expect((await move(ines, sheet, 'request-changes')).error).toMatch('Say why');
    await move(ines, sheet, 'request-changes', 'Tuesday is missing');
    await move(theo, sheet, 'submit');
    await move(ines, sheet, 'reject', 'It still is');
    await move(theo, sheet, 'submit');
    expect((await move(ines, sheet, 'approve')).json.state).toBe('approved');
    expect((await move(theo, sheet, 'reopen')).status).toBe(403);

    const { events } = await sheetOn(sheet.day);
    expect(events.filter(({ actor }) => actor === INES)).toMatchObject([
      { action: 'request-changes', reason: 'Tuesday is missing' },
      { action: 'reject', reason: 'It still is' },
      { action: 'approve', reason: null },
    ]);
  });

  test('nobody approves their own', async () => {
    const sheet = await sheetWithAnHour(ines, INES);
    await move(ines, sheet, 'submit');
    expect(await move(ines, sheet, 'approve')).toMatchObject({
      status: 403,
      error: expect.stringMatching('selfApproval'),
    });
    expect((await move(theo, sheet, 'approve')).status).toBe(403);
    expect((await move(app.as('admin'), sheet, 'approve')).status).toBe(200);
  });

  test('a locked sheet refuses time by every way in, and the mail can be replayed once it is reopened', async () => {
    const { day, entries, ...sheet } = await sheetWithAnHour();
    await move(theo, sheet, 'submit');
    const refusals = [
      await log(theo, { day }),
      await api(theo, 'POST', '/timeentries', { day, activity: 'Travel', hours: 1 }),
      await api(theo, 'PATCH', `/timeentries/${entries[0].id}`, { hours: 2 }),
      await api(theo, 'DELETE', `/timeentries/${entries[0].id}`),
    ];
    for (const { error } of refusals) expect(error).toMatch('is submitted');

    const refused = await mail('#T=2', new Date(`${day}T20:00Z`));
    expect(refused).toMatchObject({ outcome: 'failed', reason: 'timesheet-locked' });
    expect(refused.notices).toContainEqual(expect.objectContaining({ kind: 'failure', to: THEO }));

    await move(theo, sheet, 'reopen');
    expect((await api(theo, 'POST', `/mails/${refused.id}/replay?wait=20`)).json.outcome).toBe('time-entry');
    expect((await sheetOn(day)).hours).toBe(3);
  });
});

test('the command line logs, approves and exports, with formulas kept as text', async () => {
  const day = freshDay();
  const config = ['--config', app.configFile];
  await runJson(['time', 'log', number, '1h30', '--as', THEO, '--day', day, '--summary', '=1+1', ...config]);
  const { id } = await sheetOn(day);
  await move(theo, { id }, 'submit');

  const approve = ['sheet', 'approve', String(id), ...config];
  expect(await runCommand([...approve, '--as', THEO])).toMatchObject({ status: 1 });
  expect(await runJson([...approve, '--as', INES])).toMatchObject([{ state: 'approved', hours: 1.5 }]);
  const { stdout } = await runCommand(['sheet', 'show', String(id), '--csv', ...config]);
  expect(stdout).toMatch(new RegExp(`${day},1.5,yes,.*'=1\\+1`));
});
