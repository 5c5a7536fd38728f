import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { createTransport } from 'nodemailer';
import { runJson, startCommand } from '../../support/command.js';
import { client } from '../../support/console.js';
import { eventually } from '../../support/eventually.js';

let demo;
afterEach(() => demo.stop());

test('tells its story, takes one more mail as it says, and leaves nothing behind', async () => {
  demo = startCommand(['demo']);
  await eventually(() => demo.stdout.includes('Ctrl-C'));
  expect(demo.stdout.match(/^\d .*/gm)).toEqual([
    expect.stringMatching(/ ticket +T\d{8}\.0001 +Harbor Dental/),
    expect.stringMatching(/ note +T\d{8}\.0001/),
    expect.stringMatching(/ time-entry +T\d{8}\.0001 .* Complete +0\.5/),
    expect.stringMatching(/ ticket +T\d{8}\.000\d +Juniper Legal/),
    expect.stringMatching(/ ignored: auto-reply/),
  ]);

  const link = new URL(/http:\/\/127\.0\.0\.1:\S+/.exec(demo.stdout)[0]);
  const { cookies } = await client(link.origin).get(link.pathname + link.search);
  expect((await client(link.origin, cookies).get('/account')).text).toContain('Theo Marsh');

  const after = (word) => new RegExp(`${word} (\\S+)`).exec(demo.stdout)[1];
  await createTransport(after('curl -sS')).sendMail({
    envelope: { from: after('--mail-from'), to: after('--mail-rcpt') },
    raw: await readFile(after('-T')),
  });
  await eventually(() => /^6 .* ticket .* Juniper Legal/m.test(demo.stdout));
  expect(await runJson(['show', '3', '--config', after('--config')])).toMatchObject([{ hours: 0.5 }]);

  expect(await demo.stop('SIGINT')).toMatchObject({ status: 0, stderr: '' });
  expect(existsSync(after('--config'))).toBe(false);
});
