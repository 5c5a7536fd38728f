import { MIA, SUPPORT } from '../../support/compose.js';
import { useTicketpost } from '../../support/ticketpost.js';
import { on, runOn, set } from './runs.js';

const invoke = (macro, input = {}) => ({ action: 'invoke-macro', macro, input, store: 'got' });

const app = useTicketpost({
  web: { url: 'https://desk.lighthouse.example' },
  macros: {
    peek: {
      input: { who: { required: true } },
      output: ['contact', 'saw'],
      steps: [
        set('output.saw', ['{{custom.mine}}', '{{@root.email.subject}}', '{{global.shared}}']),
        set('mine', 'changed'),
        set('global.back', true),
        set('output.contact', { address: '{{input.who}}' }),
        set('output.unlisted', 1),
      ],
    },
    typed: {
      input: {
        seats: { type: 'number' },
        urgent: { type: 'boolean' },
        tier: { type: 'enum', values: ['Gold'] },
        sites: { type: 'list' },
        key: { type: 'password' },
      },
      steps: [set('output.all', '{{input}}')],
    },
    outer: { steps: [invoke('peek', { who: 'inner' }), set('output.who', '{{custom.got.contact.address}}')] },
    endless: { steps: [invoke('endless')] },
  },
  rules: [
    on(
      'Two rules',
      set('global.contact', { id: 12 }),
      set('ticketId', 34),
      set('again', '{{custom.ticketId}}'),
    ),
    {
      ...on('Two rules', set('seen', ['{{global.contact.id}}', '{{custom.ticketId}}']), {
        ...set('never', 1),
        when: 'custom.ticketId',
      }),
      name: 'Second',
    },
    on('Meta', set('history', '{{meta.history}}')),
    on('Body', set('parts', '{{email.body_stripped}}')),
    on('Request', set('request', '{{request}}'), set('csv', '{{request.file.[jobs.csv].content}}')),
    on(
      'Peek',
      set('mine', 'kept'),
      set('global.shared', 1),
      invoke('peek', { who: '{{email.from.address}}' }),
    ),
    on(
      'Typed',
      invoke('typed', {
        seats: '{{email.body}}',
        urgent: 'yes',
        tier: 'gold',
        sites: 'a\nb',
        key: 'k-{{email.messageid}}',
      }),
    ),
    on('Nested', invoke('outer')),
    on('Endless', invoke('endless')),
  ],
});

test('custom lasts for a rule, and global for the mail', async () => {
  const { custom, steps } = await runOn(app, 'Two rules');
  expect(steps[2].after.custom).toEqual({ ticketId: 34, again: 34 });
  expect(custom).toEqual({ seen: [12, null] });
  expect(steps.at(-1).state).toBe('skipped');
  expect((await runOn(app, 'Meta')).global).toBeUndefined();
});

test('meta leads to the run', async () => {
  const { id, custom } = await runOn(app, 'Meta');
  expect(custom.history).toEqual({ id, url: `https://desk.lighthouse.example/runs/${id}` });
});

test.each([
  [
    'It jams.',
    'Kind regards,\nMia Holt\nHarbor Ltd.',
    'On 4 March 2031, Theo <theo@lighthouse.example> wrote:\n> Well?',
  ],
  ['It beeps.', '--\nMia', ''],
  ['It smokes.', 'Sent from my iPhone', ''],
  ['Hello,\nThanks!\nCan you also look at the scanner?', '', ''],
  ['Thanks', '', ''],
])('the body %j is split from its signature and quotes', async (visible, signature, quoted) => {
  const text = [visible, signature, quoted].filter(Boolean).join('\n\n');
  expect((await runOn(app, 'Body', { text })).custom.parts).toEqual({ visible, signature, quoted });
});

test('request has the base variables, and reads a file when asked', async () => {
  const content = Buffer.from('\ufeffjob,état', 'utf16le');
  const { custom } = await runOn(app, 'Request', {
    messageId: '<r1@harbor.example>',
    topHeaders: ['Authentication-Results: mx.lighthouse.example; spf=pass smtp.mailfrom=harbor.example'],
    attachments: [{ filename: 'jobs.csv', content, contentTransferEncoding: 'base64' }],
  });
  expect(custom.csv).toBe('job,état');
  expect(custom.request.file).toEqual({
    'jobs.csv': { id: 0, filename: 'jobs.csv', content_type: 'text/csv', size: content.length },
  });
  expect(custom.request).toMatchObject({
    type: 'email',
    hostname: 'lighthouse.example',
    sender: MIA,
    destinations: SUPPORT,
    message_id: '<r1@harbor.example>',
    text_content: 'Please help.',
    header: { subject: 'Request' },
    checks: { spf: true, dkim: false },
  });
});

describe('a macro', () => {
  test('shares only its input, its listed output and global', async () => {
    const { custom, global } = await runOn(app, 'Peek');
    expect(custom).toEqual({ mine: 'kept', got: { contact: { address: MIA }, saw: [null, null, 1] } });
    expect(global).toEqual({ shared: 1, back: true });
  });

  test('has typed inputs, and its passwords stay out of the history', async () => {
    const run = await runOn(app, 'Typed', { text: '25', messageId: '<walrus@harbor.example>' });
    expect(run.custom.got.all).toEqual({
      seats: 25,
      urgent: true,
      tier: 'Gold',
      sites: ['a', 'b'],
      key: '********',
    });
    expect(JSON.stringify(run.steps)).not.toContain('walrus');
    expect((await runOn(app, 'Typed', { text: 'many' })).error).toContain('"seats" must be a number.');
  });

  test('calls another, but not without end', async () => {
    expect((await runOn(app, 'Nested')).custom).toEqual({ got: { who: 'inner' } });
    expect((await runOn(app, 'Endless')).error).toContain('at most 10 deep');
  });
});
