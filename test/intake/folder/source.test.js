import { appendFile, mkdir, readdir, readFile, rm, utimes, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { sourceSchema } from '../../../src/config/source.ts';
import { folderSource } from '../../../src/intake/folder/source.ts';
import { eventually } from '../../support/eventually.js';
import { memoryInbox } from '../../support/memory-inbox.js';
import { crashOnce, lookedAgain, mailAbout, sourceBench, subjectsOf } from '../../support/sources.js';

const { reading, tempFolder } = sourceBench();
const LONG_AGO = new Date('2020-01-01T00:00:00Z');

async function setUp() {
  const path = await tempFolder();
  const inbox = memoryInbox();
  const source = (settings, settleFor = 40) =>
    folderSource(
      { type: 'folder', path, settleFor },
      sourceSchema.parse({ connection: 'drop', pollEvery: '20ms', ...settings }),
    );
  async function drop(name, content, modifiedAt = new Date()) {
    await writeFile(join(path, name), content);
    await utimes(join(path, name), modifiedAt, modifiedAt).catch(() => undefined);
  }
  const gone = (name) => eventually(async () => !(await readdir(path)).includes(name));
  return { path, inbox, source, drop, gone, taken: () => subjectsOf(inbox.mails) };
}

test('takes what is there by name, past files that hold no mail', async () => {
  const { path, inbox, source, drop, gone, taken } = await setUp();
  const entry = (subject) => `From dana@acme.example Mon Jan  5 09:00:00 2026\n${mailAbout(subject)}\n`;
  await drop('c.mbox', entry('c1') + entry('c2'));
  await drop('b.EML', mailAbout('b'), LONG_AGO);
  await drop('a.eml', '');
  await drop('d.eml.part', mailAbout('unfinished'));
  await reading(source(), inbox);
  await gone('c.mbox');

  expect(taken()).toEqual(['b', 'c1', 'c2']);
  expect(inbox.mails[0]).toMatchObject({ origin: 'folder', file: 'b.EML', receivedAt: LONG_AGO });
  expect(await readdir(path)).toEqual(['a.eml', 'd.eml.part', 'done']);
});

test('a new file under an old name is noticed without a poll, and overwrites nothing', async () => {
  const { path, inbox, source, drop, gone, taken } = await setUp();
  await reading(source({ pollEvery: '1h' }), inbox);
  for (const subject of ['one', 'two']) {
    await drop('a.eml', mailAbout(subject));
    await gone('a.eml');
  }
  expect(taken()).toEqual(['one', 'two']);
  expect(await readFile(join(path, 'done/a.eml'), 'utf8')).toBe(mailAbout('one'));
  expect(await readFile(join(path, 'done/a.2.eml'), 'utf8')).toBe(mailAbout('two'));
});

test('waits for a file that is still being written', async () => {
  const { path, inbox, source, drop, gone } = await setUp();
  await drop('a.eml', mailAbout('a'));
  await drop('b.eml', mailAbout('b'));
  const { store } = inbox;
  inbox.store = async (mails) => {
    if (mails[0].file === 'a.eml') await appendFile(join(path, 'b.eml'), 'The rest');
    await store(mails);
  };
  await reading(source(), inbox);
  await gone('b.eml');
  expect(inbox.mails.map(({ raw }) => String(raw))).toEqual([mailAbout('a'), `${mailAbout('b')}The rest`]);
});

test.each(['before', 'after'])('a crash %s the commit neither loses nor doubles', async (when) => {
  const { inbox, source, drop, gone, taken } = await setUp();
  await drop('a.eml', mailAbout('a'));
  crashOnce(inbox, when);
  await expect(source().read(inbox, new AbortController().signal)).rejects.toThrow('Crashed');
  await reading(source(), inbox);
  await gone('a.eml');
  expect(taken()).toEqual(['a']);
});

test('a file that cannot be moved is stored once, and moved later', async () => {
  const { path, inbox, source, drop, gone, taken } = await setUp();
  await drop('done', 'in the way');
  await drop('a.eml', mailAbout('a'));
  expect((await source().check())[1].fix).toMatch('`moveTo`');
  await reading(source(), inbox);
  await lookedAgain(inbox);
  await rm(join(path, 'done'));
  await mkdir(join(path, 'done'), { recursive: true });
  await gone('a.eml');
  expect(taken()).toEqual(['a']);
});

test('`since` leaves old files only if they were there at the first start', async () => {
  const { inbox, source, drop, gone, taken } = await setUp();
  await drop('a.eml', mailAbout('a'), LONG_AGO);
  await (await reading(source({ since: '2025-01-01' }), inbox)).stop();
  await drop('b.eml', mailAbout('b'), LONG_AGO);
  await reading(source({ since: '2025-01-01' }), inbox);
  await gone('b.eml');
  expect(taken()).toEqual(['b']);
});

test('refuses to move mail into the folder that it watches', async () => {
  const { inbox, source } = await setUp();
  await expect(reading(source({ moveTo: '.' }), inbox)).rejects.toThrow('another folder');
});
