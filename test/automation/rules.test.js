import { DISPATCH, MIA } from '../support/compose.js';
import { useTicketpost } from '../support/ticketpost.js';

const on = (word, ...steps) => ({
  name: word,
  mailbox: 'support',
  when: `email.subject begins with "${word}"`,
  steps,
});

const app = useTicketpost({
  macros: {
    greet: {
      input: { who: { required: true } },
      steps: [{ action: 'render', text: 'Hi {{input.who}}{{custom.x}}', store: 'output.line' }],
    },
  },
  rules: [
    on('Drop', { action: 'stop-message' }),
    on(
      'Return',
      { action: 'render', text: '!', store: 'x' },
      { action: 'invoke-macro', macro: 'greet', input: { who: '{{email.from.address}}' }, store: 'said' },
      { action: 'bounce', message: '{{custom.said.line}}' },
    ),
    on('Pass', { action: 'stop-rule' }, { action: 'stop-message' }),
  ],
});

test('a rule stops a mail, bounces it, or leaves it to standard processing', async () => {
  const [dropped, returned, passed, other] = await app.receiveAll(
    ['Drop', 'Return', 'Pass', 'Other'].map((subject) => ({ subject })),
  );
  expect(dropped).toMatchObject({ outcome: 'handled', target: null, notices: [] });
  expect(returned).toMatchObject({ reason: 'bounced', notices: [{ to: MIA }, { to: DISPATCH }] });
  expect(returned.trace).toMatch(new RegExp(`Hi ${MIA}$`, 'm'));
  expect(passed).toMatchObject({
    outcome: 'ticket',
    trace: expect.stringContaining('It matches the rule "Pass"'),
  });
  expect(other).toMatchObject({ outcome: 'ticket', trace: expect.stringContaining('No rule matches it.') });
});
