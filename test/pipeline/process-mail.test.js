import { MIA, THEO } from '../support/compose.js';
import { useTicketpost } from '../support/ticketpost.js';

const app = useTicketpost();

test('a request becomes a ticket, and a reply to its notice logs time and completes it', async () => {
  const opened = await app.receive({ subject: 'Printer jams', text: 'Tray 2 again.' });
  const [notice] = await app.sent();
  expect(notice.to.text).toBe(MIA);
  expect(notice.subject).toBe(`[${opened.target.number}] Printer jams`);

  const worked = await app.receive({
    from: THEO,
    subject: `Re: ${notice.subject}`,
    text: '#T=.5 #S=Complete\nNew roller.',
  });
  expect(worked).toMatchObject({
    outcome: 'time-entry',
    hours: 0.5,
    text: 'New roller.',
    target: { number: opened.target.number, status: 'Complete' },
  });
});
