import { DISPATCH } from '../../support/compose.js';
import { eventually } from '../../support/eventually.js';
import { useHttpSink } from '../../support/http-sink.js';
import { startTicketpost } from '../../support/ticketpost.js';
import { set } from './runs.js';

const chat = useHttpSink();
const yearly = (...steps) => ({ schedule: '0 0 1 1 *', steps });

const tasks = {
  greeting: yearly(
    { action: 'query', entity: 'Companies', where: { isActive: true }, store: 'found' },
    {
      action: 'iterate',
      over: '{{custom.found.items}}',
      as: 'company',
      steps: [
        {
          action: 'update-record',
          entity: 'Companies',
          id: '{{custom.company.id}}',
          fields: { Greeting: 'Welcome, {{custom.company.companyName}}' },
        },
      ],
    },
  ),
  digest: yearly(
    { action: 'query', phrase: 'Tickets status noteq Complete', store: 'open' },
    {
      action: 'render',
      text: '{{custom.open.count}} open: {{implode custom.open.items property_name="title"}}',
      store: 'line',
    },
    { action: 'send-mail', to: DISPATCH, subject: 'Still open', text: '{{custom.line}}' },
    { action: 'post-slack', url: '{{secrets.chat}}', text: '{{custom.line}}' },
    { action: 'post-teams', url: '{{secrets.chat}}', text: '{{custom.line}}' },
  ),
  fresh: yearly(set('seen', ['{{custom.seen}}', '{{meta.scheduler.id}}', '{{meta.history.id}}'])),
};

let app;
beforeAll(async () => {
  const automation = { secrets: { chat: `${chat.url}/room` }, allowPrivate: ['127.0.0.1'] };
  app = await startTicketpost({ automation, tasks }, { daemon: true });
});
afterAll(() => app?.stop());
const query = (...statement) => app.database.query(...statement);

/** Makes a task due, and gives its run once that has ended. */
async function tick(name) {
  const [{ last }] = await query('SELECT coalesce(max(id), 0) AS last FROM automation_run');
  const due = `UPDATE schedule SET due_at = '2020-01-01T05:00Z' WHERE name = $1 RETURNING name`;
  await eventually(async () => (await query(due, [`task:${name}`])).length);
  const ended = 'SELECT id, error FROM automation_run WHERE id > $1 AND finished_at IS NOT NULL';
  const run = await eventually(async () => (await query(ended, [last]))[0]);
  expect(run.error).toBeNull();
  return run;
}

test('a task sets a field of every active company', async () => {
  await tick('greeting');
  const rows = await query(`SELECT name, fields FROM company`);
  expect(Object.fromEntries(rows.map(({ name, fields }) => [name, fields]))).toEqual({
    'Lighthouse IT': { Greeting: 'Welcome, Lighthouse IT' },
    'Harbor Dental': { Greeting: 'Welcome, Harbor Dental', 'Beacon Customer ID': '007' },
    'Juniper & Co': { Greeting: 'Welcome, Juniper & Co' },
    maple: { Greeting: 'Welcome, maple' },
    'Sleepy Ltd': {},
  });
});

test('a task tells of what a query finds, by mail and in both chats', async () => {
  const line = '1 open: Scanner offline';
  await tick('digest');
  expect(chat.requests.map(({ body }) => body.includes(line))).toEqual([true, true]);
  const mail = await eventually(async () =>
    (await app.sent()).find(({ subject }) => subject === 'Still open'),
  );
  expect(mail.text).toContain(line);
});

test('a tick knows nothing of the one before', async () => {
  await tick('fresh');
  const { id } = await tick('fresh');
  const [step] = await query('SELECT after FROM automation_step WHERE run_id = $1', [id]);
  expect(step.after.custom.seen).toEqual([null, 'fresh', id]);
});
