import { chmod, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { runCommand, runJson, startDaemon } from '../../support/command.js';
import { compose } from '../../support/compose.js';
import { createTestDatabase } from '../../support/database.js';
import { install } from '../../support/installation.js';

let site, daemon, fresh;
beforeEach(async () => (site = await install()));
afterEach(async () => {
  await daemon?.stop();
  await fresh?.drop();
  await site.remove();
  daemon = fresh = undefined;
});

const json = (...args) => runJson(args, { cwd: site.folder });
const run = (...args) => runCommand(args, { cwd: site.folder });
const ingest = (...files) => json('ingest', '--mailbox', 'support', ...files);

test('duplicates, threads and numbers go on, from an external database to the embedded one and back', async () => {
  const mails = {
    'first.eml': { messageId: '<first@harbor.example>', subject: 'Printer jams' },
    'reply.eml': { inReplyTo: '<first@harbor.example>', subject: 'Re: Printer jams', text: 'Still.' },
    'other.eml': { subject: 'New laptop', text: 'For Monday.' },
  };
  for (const [name, mail] of Object.entries(mails))
    await writeFile(join(site.folder, name), await compose(mail));
  const [first] = await ingest('first.eml');

  daemon = await startDaemon(site.configFile);
  await json('backup', 'external.gz');
  expect(await run('restore', '--force', 'external.gz')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('in use'),
  });
  await daemon.stop();

  await chmod(site.folder, 0o755);
  await site.configure({ database: 'embedded' });
  await json('restore', 'external.gz');
  await json('backup', 'embedded.gz');

  fresh = await createTestDatabase();
  await site.configure({ database: fresh.url });
  await json('restore', 'embedded.gz');

  const [copy, reply, other] = await ingest('first.eml', 'reply.eml', 'other.eml');
  expect(copy).toMatchObject({ id: '2', outcome: 'duplicate' });
  expect(reply).toMatchObject({ outcome: 'note', target: { number: first.target.number } });
  expect(other.outcome).toBe('ticket');
  expect(other.target.number > first.target.number).toBe(true);
}, 120_000);

test('a database that is newer than the program is refused', async () => {
  await site.database.query(`INSERT INTO migration (name) VALUES ('9999_future')`);
  for (const command of ['run', 'history']) {
    expect(await run(command)).toEqual({
      status: 1,
      stdout: '',
      stderr: expect.stringMatching(/^The database is newer than this Ticketpost.*9999_future.*Upgrade.*\n$/),
    });
  }
});
