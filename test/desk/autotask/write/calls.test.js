import { startAutotask } from '../../../support/autotask/index.js';
import { THEO } from '../../../support/compose.js';
import { startTicketpost } from '../../../support/ticketpost.js';
import { testDirectory } from './harness.js';

let autotask, app;

beforeAll(async () => {
  autotask = await startAutotask({ directory: await testDirectory() });
  app = await startTicketpost({ desk: 'psa', connections: { psa: autotask.connection } });
});
afterAll(async () => {
  await app?.stop();
  await autotask.close();
});

test.each([
  ['a new ticket', 'ticket', 4, {}],
  ["a contact's note", 'note', 3, { subject: 'Re: T20260105.0001' }],
  ["a technician's note", 'note', 3, { from: THEO, subject: 'Re: T20260105.0001' }],
])('with warm caches, %s (%s) costs at most %i calls', async (_, outcome, most, mail) => {
  await app.receive({ ...mail, text: 'The first fills the caches.' });
  const before = autotask.requests.length;

  expect(await app.receive({ ...mail, text: 'The second is counted.' })).toMatchObject({ outcome });
  expect(autotask.requests.length - before).toBeGreaterThan(0);
  expect(autotask.requests.length - before).toBeLessThanOrEqual(most);
});
