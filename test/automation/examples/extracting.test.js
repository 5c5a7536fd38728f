import { useTicketpost } from '../../support/ticketpost.js';
import { on, runOn, set } from './runs.js';

const { raw } = String;
const input = '{{email.body}}';
const extract = (strings) => ({ action: 'extract-strings', strings, store: 'found' });
const atPath = (store, path, more) => ({ action: 'json-path', path, input, store, ...more });
const pairs = { action: 'regex', pattern: raw`/(?<disk>\w):(\d+)/`, input };

const app = useTicketpost({
  rules: [
    on(
      'Starter',
      set('earlier', { rack: 7 }),
      extract({
        Given: { text: '{{after_string email.body "Given name:" flags="tn"}}' },
        Family: { text: '{{after_string email.body "Family name:" flags="tn"}}' },
        Sender: { text: '{{email.from.address}}' },
        Loud: { text: '{{uppercase email.subject}}' },
        Phone: { pattern: raw`/\(?\d{3}\)?[ .-]?\d{3}[ .-]?\d{4}/`, input },
        Whole: { pattern: raw`/T\d{8}\.\d{4}/`, input },
        Group: { pattern: raw`/Ref:\s*(T\d{8}\.\d{4})/`, input },
        Rack: { pattern: raw`/"rack":(\d)/`, input: '{{custom.earlier}}' },
        Unused: { pattern: '/Ref(erence)?/', input },
      }),
    ),
    ...['continue', 'stop-rule', 'stop-message', 'fail', 'bounce'].map((ifEmpty) =>
      on(`Empty ${ifEmpty}`, extract({ Site: { text: ' {{custom.none}}', ifEmpty } }), set('next', true)),
    ),
    { name: 'Later', when: 'email.subject begins with "Empty"', steps: [set('later', true)] },
    on(
      'Disks',
      { ...pairs, store: 'first' },
      { ...pairs, all: true, store: 'all' },
      { ...pairs, input: '', store: 'none' },
    ),
    on(
      'Json',
      atPath('first', '$.hosts[*].load'),
      atPath('all', '$.hosts[?match(@.name, "db.*")].name', { all: true }),
      atPath('none', '$.constructor'),
      atPath('own', '$[1]', { input: '{{custom.all}}' }),
    ),
    on('Slow pattern', { action: 'regex', pattern: '/^(a+)+$/', input }),
    on('Slow path', atPath('x', '$[?match(@, "(a+)+")]')),
    on('Types', set('n', 4), set('all', '{{custom}}'), set('mixed', ['{{custom.n}}', '#{{custom.n}}'])),
  ],
});

test('extract-strings gathers texts and matches in one object', async () => {
  const text = 'Given name: Ines\nFamily name: Berg\nCall (555) 010-4477\nRef: T20310304.0012';
  expect((await runOn(app, 'Starter', { text })).custom.found).toEqual({
    Given: 'Ines',
    Family: 'Berg',
    Sender: 'mia@harbor.example',
    Loud: 'STARTER',
    Phone: '(555) 010-4477',
    Whole: 'T20310304.0012',
    Group: 'T20310304.0012',
    Rack: '7',
    Unused: '',
  });
});

test.each([
  ['continue', 3, { outcome: 'ticket' }],
  ['stop-rule', 2, { outcome: 'ticket' }],
  ['stop-message', 1, { outcome: 'handled' }],
  ['fail', 1, { reason: 'rule-failed' }],
  ['bounce', 1, { reason: 'bounced' }],
])('ifEmpty: %s', async (choice, count, expected) => {
  const { result, steps } = await runOn(app, `Empty ${choice}`);
  expect(result).toMatchObject(expected);
  expect(result.trace).toContain('"Site"');
  expect(steps).toHaveLength(count);
});

test('regex gives the first match or all', async () => {
  const first = { text: 'C:91', index: 0, groups: ['C', '91'], named: { disk: 'C' } };
  const { custom } = await runOn(app, 'Disks', { text: 'C:91 D:40' });
  expect(custom).toMatchObject({ first, all: [first, { text: 'D:40' }], none: null });
});

test('json-path reads text or a variable', async () => {
  const text = '{"hosts":[{"name":"web","load":0},{"name":"db1"},{"name":"db2"}]}';
  const { custom } = await runOn(app, 'Json', { text });
  expect(custom).toEqual({ first: 0, all: ['db1', 'db2'], none: null, own: 'db2' });
  expect((await runOn(app, 'Json', { text: 'Hello' })).error).toContain('is not JSON');
});

test.each([
  ['Slow pattern', `${'a'.repeat(60)}!`],
  ['Slow path', `["${'a'.repeat(60)}!"]`],
])('%s fails its step', async (subject, text) => {
  const { result, error } = await runOn(app, subject, { text });
  expect(result.reason).toBe('rule-failed');
  expect(error).toContain('was stopped');
});

test('set keeps the type', async () => {
  expect((await runOn(app, 'Types')).custom).toEqual({ n: 4, all: { n: 4 }, mixed: [4, '#4'] });
});
