import { compose, MIA, THEO } from '../support/compose.js';
import { useTicketpost } from '../support/ticketpost.js';
import { unique } from './shorthand.js';

const app = useTicketpost({ mailboxes: { support: { verifyTechnicians: 'off' } } });

const MIAS = { company: 'Harbor Dental', contact: MIA };
const INTERNAL = { company: 'Lighthouse IT', contact: null };
const quoting = (from) => `Yours.\n\nFrom: <${from}>\nSent: 2 March 2026 09:15\nSubject: Fax\n\nIt hums.`;

test.each([
  ["a technician's forward belongs to the original sender", THEO, 'FW:', MIA, MIAS],
  ["a forward of a colleague's mail is internal", THEO, 'FW:', 'ines@lighthouse.example', INTERNAL],
  ["a technician's reply is internal", THEO, 'RE:', MIA, INTERNAL],
  ["a contact's forward stays their own", MIA, 'FW:', 'raj@juniper.example', MIAS],
])('%s', async (_, from, prefix, original, target) => {
  const result = await app.receive({ from, subject: `${prefix} ${unique()}`, text: quoting(original) });
  expect(result).toMatchObject({ outcome: 'ticket', target });
});

test("the ticket of an attached forward shows the original's text", async () => {
  const content = await compose({ html: '<p>The fax <b>hums</b> all day.</p>' });
  const { target, text } = await app.receive({
    from: THEO,
    subject: `Fwd: ${unique()}`,
    text: 'Yours.',
    attachments: [{ filename: 'fax.eml', contentType: 'message/rfc822', content }],
  });
  expect(target).toMatchObject(MIAS);
  expect(text).toMatch(/^Yours\.[^]*The fax hums all day\.$/);
});

test.each(['postmaster', 'root'])('an alert from %s@ becomes a ticket', async (name) => {
  const alert = { from: `${name}@harbor.example`, subject: 'Mailbox backup failed' };
  const result = await app.receive({ ...alert, text: `${MIA}: mailbox not found` });
  expect(result.outcome).toBe('ticket');
});
