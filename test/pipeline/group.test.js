import { compose, THEO } from '../support/compose.js';
import { eventually } from '../support/eventually.js';
import { startTicketpost, useTicketpost } from '../support/ticketpost.js';

const app = useTicketpost();

const stranger = { from: 'noor@maple.example' };
const twice = await compose({ messageId: '<twice@harbor.example>' });
const backlog = [
  { subject: 'No sound', messageId: '<sound@harbor.example>' },
  { subject: 'Re: No sound', inReplyTo: '<sound@harbor.example>' },
  { subject: 'Re: No sound', inReplyTo: '<sound@harbor.example>', from: THEO, text: '#T=1 #S=Complete' },
  { subject: 'AW: No sound', inReplyTo: '<sound@harbor.example>', text: 'It is back.' },
  { ...stranger, subject: 'First' },
  { ...stranger, subject: 'Second' },
  { raw: twice },
  { raw: twice },
  ...['one', 'two', 'two', 'three'].map((text) => ({ subject: 'Again', text })),
];

const gist = ({ outcome, reason, target, trace, notices }) => ({ outcome, reason, target, trace, notices });

test('a backlog shares commits, and ends just as its mails would one by one', async () => {
  const together = await app.receiveAll(backlog);
  const commits = await app.database.query('SELECT DISTINCT xmin::text FROM mail');
  expect(commits.length).toBeLessThan(backlog.length / 2);

  const other = await startTicketpost();
  const singly = [];
  for (const mail of backlog) singly.push(await other.receive(mail));
  await other.stop();
  expect(together.map(gist)).toEqual(singly.map(gist));
});

test('a mail that cannot be written is held, and its group goes on without a gap in the numbers', async () => {
  await app.database.query(`ALTER TABLE target ADD CONSTRAINT fussy CHECK (title <> 'Unwritable')`);
  const [before, held, after] = await app.receiveAll([{}, { subject: 'Unwritable' }, {}]);

  expect(held).toMatchObject({ outcome: 'held', reason: 'crashed' });
  expect(Number(after.target.number.slice(-4))).toBe(Number(before.target.number.slice(-4)) + 1);
  expect([before, after].map(({ notices }) => notices.length)).toEqual([1, 1]);
});

test('a group gives way to a lock that another holds, and its mails are done all the same', async () => {
  const ids = await app.database.transaction(async (sql) => {
    await sql.query(`UPDATE target SET title = title WHERE number = 'T20260105.0001'`);
    const submitted = await app.submit([{}, { subject: 'T20260105.0001' }]);
    const done = () =>
      app.database.query('SELECT FROM mail WHERE id = $1 AND outcome IS NOT NULL', [submitted[0]]);
    await eventually(async () => (await done()).length);
    return submitted;
  });
  expect(await app.results(ids)).toMatchObject([{ outcome: 'ticket' }, { outcome: 'note' }]);
});
