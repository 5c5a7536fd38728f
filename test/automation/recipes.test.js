import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';
import { parse } from 'yaml';
import { THEO } from '../support/compose.js';
import { eventually } from '../support/eventually.js';
import { useTicketpost } from '../support/ticketpost.js';

const posts = [];
const chat = createServer(async (request, response) => response.end(void posts.push(await json(request))));
await once(chat.listen(0, '127.0.0.1'), 'listening');
afterAll(() => chat.close().closeAllConnections());

const page = readFileSync(new URL('../../docs/recipes.md', import.meta.url), 'utf8');
const [backup, monitor, stale, status] = Array.from(page.matchAll(/```yaml\n([^]*?)```/g), ([, yaml]) =>
  parse(yaml.replace('${SLACK_URL}', `http://127.0.0.1:${chat.address().port}/hook`)),
);

const app = useTicketpost(
  {
    ...stale,
    ...status,
    rules: [...backup.rules, ...monitor.rules],
    automation: { ...status.automation, allowPrivate: ['127.0.0.1'] },
  },
  { daemon: true },
);

test('a backup report', async () => {
  const report = (text) => ({ from: 'reports@vault.example', text });
  const results = await app.receiveAll([
    report('Client: Harbor Dental\nJob: Nightly\nResult: Success'),
    report('Client: Juniper & Co\nJob: Files <D>\nResult: Failed'),
    report('Your licence ends soon.'),
  ]);
  expect(results).toMatchObject([
    { outcome: 'handled' },
    { target: { title: 'Backup failed: Files <D>', company: 'Juniper & Co', priority: 'High' } },
    { target: { company: 'Lighthouse IT' } },
  ]);
});

test("a monitor's down and up", async () => {
  const states = ['DOWN', 'DOWN', 'UP', 'UP'];
  const [down, again, up, late] = await app.receiveAll(
    states.map((state, index) => ({
      from: 'ping@pulse.example',
      subject: `${state} files01`,
      text: `Check ${index}`,
    })),
  );
  const { number } = down.target;
  expect(down.target).toMatchObject({ title: 'files01 is down', company: 'maple', device: 'files01' });
  expect([again, up, late]).toMatchObject([
    { outcome: 'note', target: { number, status: 'New' } },
    { outcome: 'note', target: { number, status: 'Complete' } },
    { outcome: 'handled' },
  ]);
});

test('closing stale tickets nightly', async () => {
  const waiting = (number) => ({
    number,
    title: 'Quiet',
    company: 'Harbor Dental',
    status: 'Waiting Customer',
  });
  await app.import({ tickets: [waiting('T20260107.0001'), waiting('T20260107.0002')] });
  await app.database.query(
    `UPDATE target SET updated_at = now() - interval '15 days' WHERE number = 'T20260107.0001'`,
  );

  const makeDue = () =>
    app.database.query(`UPDATE schedule SET due_at = now() - interval '2 days' RETURNING name`);
  await eventually(async () => (await makeDue()).length);
  const completed = () =>
    app.database.query(`SELECT number FROM target WHERE title = 'Quiet' AND status = 'Complete'`);
  await eventually(async () => (await completed()).length);
  expect(await completed()).toEqual([{ number: 'T20260107.0001' }]);
});

test('a status change posted to chat', async () => {
  await app.receive({ from: THEO, subject: 'T20260105.0001', text: '#S=In Progress' });
  const post = await eventually(() => posts.find(({ text }) => text.startsWith('T20260105.0001')));
  expect(post.text).toBe('T20260105.0001 is now In Progress: Scanner offline');
});
