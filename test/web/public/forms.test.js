import { useConsole } from '../../support/console.js';
import { eventually } from '../../support/eventually.js';

const steps = [
  { action: 'render', text: '{{input.who}} {{input.seats}} {{input.laptop}}', store: 'vars.last' },
];
const input = {
  who: { required: true, label: 'Name' },
  seats: { type: 'number' },
  laptop: { type: 'boolean', default: true },
  pin: { type: 'password' },
};
const open = { public: true, leastTime: '0s', input, steps };

const app = useConsole(
  {
    forms: {
      starter: { ...open, title: 'New starter', success: 'On its way.' },
      draft: { input, steps },
      slow: { ...open, leastTime: '1h' },
      scarce: { ...open, perHour: { visitor: 1 } },
    },
  },
  { daemon: true },
);

const get = (path) => app.as('anonymous').get(`/forms/${path}`);
const tokenOf = async (name) => /name="form.token" value="([^"]+)"/.exec((await get(name)).text)[1];
const post = async (name, fields, options) =>
  app
    .as('anonymous')
    .post(`/forms/${name}`, { 'form.token': await tokenOf(name), who: 'Pat', ...fields }, options);
const runsOf = (name) => app.database.query('SELECT * FROM automation_run WHERE name = $1', [name]);

test('a form runs once however often it is sent, and keeps no password', async () => {
  const fields = { 'form.token': await tokenOf('starter'), seats: '3', pin: 'hush-hush' };
  const answers = await Promise.all([post('starter', fields), post('starter', fields)]);
  expect(answers.map(({ redirect }) => redirect)).toEqual(['/forms/starter/sent', '/forms/starter/sent']);
  expect((await get('starter/sent')).text).toContain('On its way.');
  expect((await post('starter', { ...fields, who: 'Sam' })).error).toMatch(/already been sent/);

  await eventually(async () => (await runsOf('starter'))[0].state === 'done');
  expect(await app.database.query('SELECT value FROM variable')).toEqual([{ value: 'Pat 3 false' }]);
  const runs = await runsOf('starter');
  expect(runs).toHaveLength(1);
  expect(JSON.stringify([runs, await app.database.query('SELECT * FROM automation_step')])).not.toContain(
    'hush-hush',
  );
});

test('a form is off until it is public', async () => {
  expect((await get('draft')).status).toBe(404);
  expect((await app.as('anonymous').post('/forms/draft', { who: 'Pat' })).status).toBe(404);
});

test('a bot is refused', async () => {
  expect((await post('slow')).error).toMatch(/very quick/);
  expect((await post('slow', { 'form.remarks': 'Buy now' })).error).toMatch(/a program/);
  expect((await post('slow', { 'form.token': await tokenOf('starter') })).error).toMatch(/out of date/);
  expect(await runsOf('slow')).toEqual([]);
});

test('without script, a mistake keeps what was typed, but for passwords', async () => {
  const { status, text } = await post(
    'starter',
    { who: '<Pat>', seats: 'many', pin: 'hush' },
    { inPlace: false },
  );
  expect(status).toBe(400);
  expect(text).toMatch(/value="&#60;Pat&#62;".*must be a number/s);
  expect(text).not.toContain('"hush"');
});

test('a visitor has an hourly limit, which mistakes do not use up', async () => {
  const answers = [await post('scarce', { who: '' }), await post('scarce'), await post('scarce')];
  expect(answers.map(({ status }) => status)).toEqual([400, 200, 429]);
  expect(await runsOf('scarce')).toHaveLength(1);
});
