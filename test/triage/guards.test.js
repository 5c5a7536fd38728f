import { compose, DISPATCH, MIA, THEO, token } from '../support/compose.js';
import { useTicketpost } from '../support/ticketpost.js';
import { about, answersTo, TICKET, toldOf, unique } from './shorthand.js';

const app = useTicketpost({
  mailboxes: {
    billing: { address: 'billing@lighthouse.example' },
    north: { address: 'north@lighthouse.example', oneEach: true },
    south: { address: 'south@lighthouse.example', oneEach: true },
  },
});

/** Receives the mails one after the other. Gives each outcome, with its reason if it has one. */
async function fatesOf(mails) {
  const fates = [];
  for (const mail of mails) {
    const { outcome, reason } = await app.receive(mail);
    fates.push(reason ? `${outcome} ${reason}` : outcome);
  }
  return fates;
}

describe('a second mail under one Message-ID', () => {
  const twice = (second) => {
    const first = { messageId: `<${unique()}@harbor.example>`, subject: unique(), text: 'Café is offline.' };
    return fatesOf([first, { ...first, ...second }]);
  };

  test.each([
    ['by another route', { topHeaders: ['Received: from b.example by mx.lighthouse.example'] }, 'duplicate'],
    ['encoded anew', { encoding: 'base64' }, 'duplicate'],
    ['in another mailbox', { mailbox: 'billing' }, 'duplicate'],
    ['in a mailbox that takes one each', { mailbox: 'north' }, 'ticket'],
    ['with other text', { text: 'Now the till too.' }, 'ticket'],
    ['with another subject', { subject: 'Something else' }, 'ticket'],
    ['with a file', { attachments: [{ filename: 'a.txt', content: 'a' }] }, 'ticket'],
    ['dated another day', { date: new Date(Date.now() - 86_400_000) }, 'ticket'],
  ])('%s', async (_, second, fate) => expect(await twice(second)).toEqual(['ticket', fate]));

  test('is written in another mailbox if the first wrote nothing', async () => {
    const raw = await compose();
    expect(await fatesOf([{ raw, mailbox: 'alerts' }, { raw }])).toEqual(['failed ates-auth', 'ticket']);
  });
});

test('mails without an id are duplicates only byte for byte', async () => {
  const raw = `From: ${MIA}\r\nSubject: No id\r\n\r\nHello.\r\n`;
  const fates = await fatesOf([{ raw }, { raw }, { raw: `X-Hop: 2\r\n${raw}` }]);
  expect(fates).toEqual(['ticket', 'duplicate', 'ticket']);
});

test('our own notice is ignored, even under a new Message-ID', async () => {
  const [{ messageId }] = await answersTo(app, await app.receive());
  const fates = await fatesOf([{ messageId }, { headers: { 'X-Ticketpost-Notice': messageId } }]);
  expect(fates).toEqual(['ignored own-mail', 'ignored own-mail']);
});

describe('automatic mail', () => {
  const report = (type) =>
    `From: postmaster@harbor.example\r\nSubject: ${type}\r\nContent-Type: multipart/report; report-type=${type}; boundary=b\r\n\r\n` +
    `--b\r\n\r\nAbout your mail.\r\n--b\r\nContent-Type: message/${type}\r\n\r\nAction: failed\r\n--b--\r\n`;

  test.each([
    ['bounce', { raw: report('delivery-status') }],
    ['report', { raw: report('disposition-notification') }],
    ['auto-reply', { headers: { 'Auto-Submitted': 'auto-replied' } }],
    ['auto-reply', { headers: { 'X-Autoreply': 'yes' }, subject: about(TICKET) }],
    ['auto-reply', { subject: `Automatische Antwort: ${TICKET}` }],
  ])('is ignored as %s, and nobody is told', async (reason, mail) => {
    expect(await app.receive(mail)).toMatchObject({ outcome: 'ignored', reason, target: null, notices: [] });
  });

  test.each([
    { headers: { 'Auto-Submitted': 'auto-generated' } },
    { headers: { Precedence: 'bulk' } },
    { headers: { 'List-Id': '<news.harbor.example>' } },
    { from: 'no-reply@harbor.example' },
  ])('that is no reply gets a ticket and no notice: %j', async (mail) => {
    const result = await app.receive(mail);
    expect(result).toMatchObject({ outcome: 'ticket', notices: [] });
    expect(result.trace).toContain('No notice goes to');
  });
});

describe('a subject phrase', () => {
  test.each([
    ...['Auto Reply', 'AUTOREPLY', 'auto-reply', 'Automatic Response', 'automated response', 'Auto-Response'],
    ...['auto response', 'Out Of Office', 'out-of-office', 'Maternity leave', 'family\u00a0leave'],
  ])('"%s" holds the mail for a person', async (phrase) => {
    const result = await app.receive({ subject: `Setting up my ${phrase}?` });
    expect(result).toMatchObject({ outcome: 'held', reason: 'possible-auto-reply' });
    expect(toldOf(result)).toEqual([`failure:${DISPATCH}`]);
  });

  test('lets a technician through only with indicators', async () => {
    const mail = { from: THEO, subject: `Re: ${TICKET} out of office set up` };
    expect(await fatesOf([{ ...mail, text: '#T=1' }, mail])).toEqual([
      'time-entry',
      'held possible-auto-reply',
    ]);
  });
});

describe('a flood', () => {
  const burst = (mails, shared = {}) => {
    const subject = unique();
    return mails.map((mail) => ({ subject, ...shared, ...mail }));
  };
  const minutesAgo = (minutes) => ({ receivedAt: new Date(Date.now() - minutes * 60_000) });

  test('ignores repeats and holds news, and the failure recipients hear of it once', async () => {
    const results = await app.receiveAll(burst(['a', 'b', 'a', 'c', 'c'].map((text) => ({ text }))));
    expect(results.map(({ outcome }) => outcome)).toEqual(['ticket', 'ticket', 'ignored', 'held', 'ignored']);
    expect(results.slice(2).flatMap(toldOf)).toEqual([`failure:${DISPATCH}`]);
  });

  test.each([
    ['within five minutes', [minutesAgo(4), minutesAgo(2), {}], 'ignored flood'],
    [
      'of one contact under several tags',
      [{}, { from: 'mia+a@harbor.example' }, { from: 'MIA+b@harbor.example' }],
      'ignored flood',
    ],
    ['of a backlog', [minutesAgo(6), minutesAgo(3), {}], 'ticket'],
    ['from another sender', [{}, {}, { from: 'raj@juniper.example' }], 'ticket'],
    [
      'of several people through one relay',
      ['a', 'b', 'c'].map((name) => ({
        from: 'billing@lighthouse.example',
        replyTo: `${name}@harbor.example`,
      })),
      'ticket',
    ],
    ['where each mailbox takes a copy', [{}, { mailbox: 'north' }, { mailbox: 'south' }], 'ticket'],
  ])('the third mail %s', async (_, mails, fate) => {
    expect(await fatesOf(burst(mails))).toEqual(['ticket', 'ticket', fate]);
  });

  test("spares a technician's indicators", async () => {
    const mails = burst([{}, {}, {}], { from: THEO, subject: about(TICKET), text: '#T=1' });
    expect(await fatesOf(mails)).toEqual(['time-entry', 'time-entry', 'time-entry']);
  });

  test.each([
    ['customers', (n) => `<Customer name="Customer ${n}"/>`, 'ticket'],
    ['devices', (n) => `<DeviceID source="Beacon" name="${n}"/>`, 'ticket'],
    ['alert ids', (n) => `<Customer name="maple"/><AlertID source="Beacon" name="${n}"/>`, 'ticket'],
    ['nothing', () => '<Customer name="maple"/>', 'ignored flood'],
  ])('the third of alerts that differ in %s', async (_, elements, fate) => {
    const mails = burst([1, 2, 3].map((n) => ({ mailbox: 'alerts', text: token(elements(n)) })));
    expect(await fatesOf(mails)).toEqual(['ticket', 'ticket', fate]);
  });
});

test('a mail of over 1,000 parts fails, and the mailbox moves on', async () => {
  const parts = '--b\r\n\r\nx\r\n'.repeat(1001);
  const raw = `From: ${MIA}\r\nSubject: Parts\r\nContent-Type: multipart/mixed; boundary=b\r\n\r\n${parts}--b--\r\n`;
  const [large, next] = await app.receiveAll([{ raw }, {}]);
  expect([large.reason, next.outcome]).toEqual(['too-large', 'ticket']);
  expect(toldOf(large)).toEqual([`failure:${DISPATCH}`, `failure:${MIA}`]);
});
