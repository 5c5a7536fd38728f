import { MIA, SUPPORT, THEO, token } from '../../support/compose.js';
import { useConsole } from '../../support/console.js';

const RELAY = 'relay@forms.example';
const ZED = 'zed@faraway.example';
const app = useConsole({ mailboxes: { support: { relaySenders: [RELAY] } } });

const pageOf = async (number, client = app.as('technician')) => (await client.get(`/tickets/${number}`)).text;
const addressee = async ({ target }) =>
  /<input name="to"(?: value="([^"]*)")?/.exec(await pageOf(target.number))[1];
const forwardOf = (from) => ({
  from: THEO,
  subject: `Fwd: From ${from}`,
  text: `---------- Forwarded message ---------\nFrom: Someone <${from}>\nDate: Mon, 5 Jan 2026 at 09:00\nSubject: Help\nTo: <${THEO}>\n\nIt is broken.`,
});

describe('a reply is addressed', () => {
  test.each([
    ['the contact', { from: MIA }, MIA],
    ['an unknown sender', { from: ZED }, ZED],
    ['whoever wrote to the forwarding technician', forwardOf(ZED), ZED],
    ["a web form's Reply-To", { from: 'form@site.example', replyTo: ZED }, ZED],
    [
      "a relay's Reply-To",
      { from: RELAY, replyTo: ZED, headers: { 'Auto-Submitted': 'auto-generated' } },
      ZED,
    ],
  ])('to %s', async (_, mail, address) => expect(await addressee(await app.receive(mail))).toBe(address));

  test.each([
    ['a technician', { from: THEO }],
    ['a forward from a colleague', forwardOf('ines@lighthouse.example')],
    [
      'an alert',
      { mailbox: 'alerts', from: 'monitor@beacon.example', text: token('<Customer name="maple"/>') },
    ],
    ['a program', { from: 'backup@nightly.example', headers: { 'Auto-Submitted': 'auto-generated' } }],
    ['an address that nobody reads', { from: 'no-reply@shop.example' }],
    ['a relay that names nobody', { from: RELAY }],
    ['a form that names our mailbox', { from: 'form@site.example', replyTo: SUPPORT }],
  ])('to nobody for %s', async (_, mail) => expect(await addressee(await app.receive(mail))).toBeUndefined());
});

test('Log time is offered to a technician of the desk, and to whoever may enter time for one', async () => {
  const theo = await app.addUser({ role: 'technician', email: THEO });
  expect(await pageOf('T20260105.0001', theo)).toContain('Log time');
  expect(await pageOf('T20260105.0001', app.as('admin'))).toContain('Log time');
  expect(await pageOf('T20260105.0001')).not.toContain('Log time');
});

test.each(['soon', '2031-02-30T09:00', '2031-07-01T09:00Z'])('the due time %s is refused', async (dueAt) => {
  const { status, error } = await app.as('technician').post('/tickets/T20260105.0001', { dueAt });
  expect([status, error]).toEqual([400, expect.stringContaining('Give the due time')]);
});
