import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { jsonLines, runCommand, runJson, startDaemon } from '../../support/command.js';
import { compose, MIA, THEO } from '../../support/compose.js';
import { install } from '../../support/installation.js';

let installation, daemon, here;
beforeEach(async () => {
  installation = await install();
  here = { cwd: installation.folder };
});
afterEach(async () => {
  await daemon?.stop('SIGKILL');
  await installation.remove();
});

const write = async (name, content) => writeFile(join(installation.folder, name), await content);
const ingest = (...args) => runJson(['ingest', '--mailbox', 'support', ...args], here);
const stored = () => installation.database.query('SELECT id FROM mail');

test('prints the public JSON, which a dry run foretells and history repeats', async () => {
  const subject = 'Re: T20260105.0001';
  const attachments = [{ filename: 'photo.jpg', content: 'picture' }];
  const text = '#T=.5 #S=Complete\nReseated the cable.';
  await write(
    'a.eml',
    compose({ from: THEO, subject, text, attachments, messageId: '<1@lighthouse.example>' }),
  );
  const result = {
    id: '1',
    file: 'a.eml',
    messageId: '<1@lighthouse.example>',
    outcome: 'time-entry',
    reason: null,
    target: {
      kind: 'ticket',
      number: 'T20260105.0001',
      title: 'Scanner offline',
      status: 'Complete',
      priority: null,
      queue: null,
      subIssue: null,
      company: 'Harbor Dental',
      contact: MIA,
      device: null,
    },
    author: THEO,
    text: 'Reseated the cable.',
    hours: 0.5,
    role: 'Engineer',
    attachments: ['photo.jpg'],
    warnings: [],
    notices: [{ kind: 'success', to: THEO, subject: '[T20260105.0001] Scanner offline' }],
  };

  expect(await ingest('--dry-run', 'a.eml')).toEqual([{ ...result, id: null }]);
  expect([await stored(), await installation.sent()]).toEqual([[], []]);
  expect(await ingest('a.eml')).toEqual([result]);
  expect(await installation.sent()).toHaveLength(1);
  expect(await runJson(['history'], here)).toEqual([result]);
});

test('takes files, folders and mbox files in order, beside a daemon that then stops cleanly', async () => {
  const inMbox = async (subject) => `From ${MIA} Mon Jan  5 09:00:00 2026\n${await compose({ subject })}\n`;
  await mkdir(join(installation.folder, 'folder'));
  await write('z.eml', compose({ subject: 'one' }));
  await write('folder/b.eml', compose({ subject: 'three' }));
  await write('folder/a.eml', compose({ subject: 'two' }));
  await write('old.mbox', (await inMbox('four')) + (await inMbox('five')));
  daemon = await startDaemon(installation.configFile);

  const results = await ingest('z.eml', 'folder', 'old.mbox', 'z.eml');
  expect(results.map(({ outcome, target }) => (outcome === 'ticket' ? target.title : outcome))).toEqual(
    'one two three four five duplicate'.split(' '),
  );
  expect(await installation.sent()).toHaveLength(5);

  const { status, stdout, stderr } = await daemon.stop('SIGTERM');
  expect([status, stdout, jsonLines(stderr).at(-1).msg]).toEqual([0, '', 'stopped']);
});

test.each([
  [['--mailbox', 'suport', 'a.eml'], 'Did you mean "support"?'],
  [['--mailbox', 'support', 'a.eml', 'b.eml'], 'Cannot read b.eml'],
])('with the mistake %j it stores nothing', async (args, advice) => {
  await write('a.eml', compose());
  expect(await runCommand(['ingest', ...args], here)).toEqual({
    status: 1,
    stdout: '',
    stderr: expect.stringContaining(advice),
  });
  expect(await stored()).toEqual([]);
});
