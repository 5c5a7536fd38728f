import { useConsole } from '../../support/console.js';
import { eventually } from '../../support/eventually.js';
import { useHttpSink } from '../../support/http-sink.js';
import { set } from './runs.js';

const secretOf = (name) => `${name}-0123456789abcdef`;
const hook = (name, ...steps) => ({ name, secret: secretOf(name), steps });
const respond = (json) => ({ action: 'respond', json });

const inventory = useHttpSink((_, response) => response.end('{"rack":"B4"}'));
const app = useConsole(
  {
    automation: {
      allowPrivate: ['127.0.0.1'],
      events: { psa: { type: 'halo', secret: secretOf('psa') } },
    },
    webhooks: [
      hook('echo', respond('{{request}}')),
      hook(
        'relay',
        { action: 'json-path', path: '$.hosts[1].name', input: '{{request.content}}', store: 'host' },
        { action: 'http-request', url: '{{{request.query.at}}}/{{custom.host}}', store: 'answer' },
        respond({ host: '{{custom.host}}', rack: '{{custom.answer.json.rack}}' }),
      ),
      hook('upload', {
        action: 'respond',
        body: '{{request.file.report.filename}}: {{lines request.file.report.content "2"}}',
      }),
      hook('write', set('vars.duty', '{{request.json.who}}'), respond('Noted')),
      hook('read', respond({ duty: '{{vars.duty}}' })),
    ],
    tasks: { rota: { schedule: '0 0 1 1 *', steps: [set('vars.told', '{{vars.duty}} is on duty')] } },
    workflows: {
      log: { source: 'psa', description: 'Keeps the facts', steps: [set('vars.facts', '{{meta}}')] },
    },
  },
  { daemon: true },
);

const send = (name, init, path = '') =>
  app.as('anonymous').request(`/hooks/${secretOf(name)}${path}`, { method: 'POST', ...init });
const query = (...statement) => app.database.query(...statement);
const kept = (name) =>
  eventually(async () => (await query('SELECT value FROM variable WHERE name = $1', [name]))[0]?.value);

test('request says who called, where, when and with what', async () => {
  const headers = { 'user-agent': 'Pulse/3', 'x-site': 'Quay' };
  const { json } = await send('echo', { headers, body: 'état' }, '/disk?level=high&n=2');
  expect(json).toMatchObject({
    uuid: expect.stringMatching(/^[\da-f-]{36}$/),
    ip: '127.0.0.1',
    hostname: '127.0.0.1',
    url: `${app.url}/hooks/********/disk?level=high&n=2`,
    query_string: 'level=high&n=2',
    user_agent: 'Pulse/3',
    header: { 'x-site': 'Quay' },
    content: 'état',
    size: 5,
  });
  expect(Date.parse(`${json.date}Z`)).toBe(json.timestamp * 1000);
});

test('a value from the body goes into a request, and its answer into the response', async () => {
  const body = '{"hosts":[{"name":"web"},{"name":"db 1"}]}';
  const { json } = await send('relay', { body }, `?at=${inventory.url}`);
  expect(inventory.requests).toMatchObject([{ method: 'GET', url: '/db%201' }]);
  expect(json).toEqual({ host: 'db 1', rack: 'B4' });
});

test('a step reads an uploaded file', async () => {
  const body = new FormData();
  body.append('report', new Blob(['job,result\nNightly,ok']), 'jobs.csv');
  expect((await send('upload', { body })).text).toBe('jobs.csv: Nightly,ok');
});

test('what one webhook stores in vars, another and a task read, until it is changed or emptied', async () => {
  const afterWriting = async (who) => {
    await send('write', { body: JSON.stringify({ who }) });
    return (await send('read')).json.duty;
  };
  expect([await afterWriting('Theo'), await afterWriting('Ines')]).toEqual(['Theo', 'Ines']);

  const due = `UPDATE schedule SET due_at = '2020-01-01T05:00Z' WHERE name = 'task:rota' RETURNING name`;
  await eventually(async () => (await query(due)).length);
  expect(await kept('told')).toBe('Ines is on duty');
  expect(await afterWriting(null)).toBeNull();
});

test("a workflow's meta tells of the run, the event and the workflow", async () => {
  await app.as('anonymous').request('/events/psa', {
    method: 'POST',
    headers: { authorization: `Bearer ${secretOf('psa')}`, 'content-type': 'application/json' },
    body: JSON.stringify({ event: 'Closed', ticket: { id: 61 } }),
  });
  expect(await kept('facts')).toMatchObject({
    history: { id: expect.any(Number) },
    event: {
      id: expect.any(String),
      source: 'psa',
      type: 'closed',
      external_id: '61',
      occurred_at: expect.stringMatching(/^\d{4}-.*Z$/),
    },
    subscription: { id: 'log', description: 'Keeps the facts' },
  });
});
