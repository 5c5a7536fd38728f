import { MIA } from '../../support/compose.js';
import { useConsole } from '../../support/console.js';
import { on, runOn, set } from './runs.js';

const SCANNER = 'T20260105.0001';

const contactAt = (emailAddress, store) => ({
  action: 'query',
  entity: 'Contacts',
  where: { emailAddress },
  first: true,
  store,
});
const companyOf = (contact, store) => ({
  action: 'query',
  entity: 'Companies',
  where: { id: `{{${contact}.companyID}}` },
  first: true,
  store,
});
const invoke = (macro, input = {}) => ({ action: 'invoke-macro', macro, input, store: 'got' });

const app = useConsole({
  mailboxes: { backups: { address: 'backups@lighthouse.example' } },
  macros: {
    whose: {
      input: { address: { type: 'email', required: true } },
      output: ['person', 'company'],
      steps: [
        contactAt('{{input.address}}', 'scratch'),
        companyOf('custom.scratch', 'output.company'),
        set('output.person', '{{custom.scratch}}'),
      ],
    },
    broken: { steps: [{ action: 'create-ticket', priority: 'Dire' }] },
  },
  rules: [
    {
      name: 'Append',
      when: 'email.subject begins with "Pair" & email.subject matches "/T\\d{8}/"',
      steps: [
        { action: 'add-note', status: 'In Progress' },
        { action: 'stop-message', when: 'email.body contains "halt"' },
      ],
    },
    {
      name: 'Open',
      when: 'email.subject begins with "Pair"',
      steps: [{ action: 'create-ticket', title: '{{email.body}}' }],
    },
    on('Chain', set('site', 'Quay'), set('rack', 4), set('place', '{{custom.site}}/{{custom.rack}}')),
    on('Handover', contactAt('{{email.body}}', 'global.person'), set('mine', 'gone soon')),
    {
      ...on('Handover', {
        action: 'create-ticket',
        contact: '{{global.person.emailAddress}}',
        title: 'For {{global.person.firstName}}{{custom.mine}}',
      }),
      name: 'Takeover',
    },
    on('Whose', invoke('whose', { address: '{{email.body}}' }), {
      action: 'create-ticket',
      company: '{{custom.got.company.companyName}}',
      contact: '{{custom.got.person.emailAddress}}',
    }),
    on('Broken', invoke('broken'), set('reached', true)),
    on('Gaps', {
      action: 'extract-strings',
      strings: {
        site: { text: '{{after_string email.body "Site:"}}', ifEmpty: 'stop-rule' },
        rack: { text: '{{after_string email.body "Rack:"}}', ifEmpty: 'fail' },
      },
    }),
    { name: 'Backups', mailbox: 'backups', steps: [{ action: 'stop-message' }] },
  ],
});

const admin = () => app.as('admin');
const titled = (title) => app.database.query('SELECT FROM target WHERE title = $1', [title]);

async function save(kind, name, definition, base = 0) {
  const fields = { name, base, text: JSON.stringify(definition) };
  expect((await admin().post(`/automation/${kind}/save`, fields)).error).toBeUndefined();
}

test.each([
  ['Then halt', 0],
  ['Then go on', 1],
])('after a rule has added the note %j, the next opens %i tickets', async (text, count) => {
  await app.receive({ subject: `Pair ${SCANNER}`, text });
  expect((await app.stored.notes(SCANNER)).at(-1)).toMatchObject({ text, contact: MIA });
  expect(await app.database.query('SELECT status FROM target WHERE number = $1', [SCANNER])).toEqual([
    { status: 'In Progress' },
  ]);
  expect(await titled(text)).toHaveLength(count);
});

test('a step reads all the steps before it', async () => {
  expect((await runOn(app, 'Chain')).custom.place).toBe('Quay/4');
});

test('one rule finds a contact, and a later one opens a ticket for them', async () => {
  const { target } = await app.receive({ subject: 'Handover', text: 'raj@juniper.example' });
  expect(target).toMatchObject({ title: 'For Raj', company: 'Juniper & Co', contact: 'raj@juniper.example' });
});

test('a rule keeps to its mailbox', async () => {
  const results = await app.receiveAll([{ mailbox: 'backups' }, { mailbox: 'support' }]);
  expect(results).toMatchObject([{ outcome: 'handled' }, { outcome: 'ticket' }]);
});

test('a string that stops the rule leaves the later ones unread', async () => {
  expect(await runOn(app, 'Gaps')).toMatchObject({ error: null, result: { outcome: 'ticket' } });
  expect((await runOn(app, 'Gaps', { text: 'Site: Quay' })).error).toContain('"rack"');
});

test('a replay goes by the rule as it is now', async () => {
  const when = 'email.subject == "Once more"';
  await save('rule', 'changing', { when, steps: [{ action: 'stop-message' }] });
  const { id, outcome } = await app.receive({ subject: 'Once more' });
  expect(outcome).toBe('handled');

  await save('rule', 'changing', { when, steps: [{ action: 'create-ticket', title: 'Wanted' }] }, 1);
  await admin().api('POST', `/api/v1/mails/${id}/replay`, {});
  expect(await app.results([id])).toMatchObject([{ target: { title: 'Wanted' } }]);
});

describe('a macro', () => {
  test('finds the contact and company for a ticket, and keeps its own variables', async () => {
    const { result, custom } = await runOn(app, 'Whose', { text: 'raj@juniper.example' });
    expect(result.target).toMatchObject({ company: 'Juniper & Co', contact: 'raj@juniper.example' });
    expect(Object.keys(custom)).toEqual(['got']);
    expect(Object.keys(custom.got).sort()).toEqual(['company', 'person']);
  });

  test('that fails takes its caller with it', async () => {
    const { result, error, steps } = await runOn(app, 'Broken');
    expect(result.reason).toBe('rule-failed');
    expect(error).toContain('no priority "Dire"');
    expect(steps.map(({ action, state }) => `${action} ${state}`)).toEqual([
      'create-ticket failed',
      'invoke-macro failed',
    ]);
  });

  test('cannot be deleted while a rule invokes it', async () => {
    await save('macro', 'needed', { steps: [set('output.here', true)] });
    await save('rule', 'needy', { when: 'email.subject == "Needy"', steps: [invoke('needed')] });
    const { error } = await admin().post('/automation/macro/delete', { name: 'needed', base: 1 });
    expect(error).toContain('"needy" still invokes this macro');
  });
});
