import { mkdir, mkdtemp, rm, symlink, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { findMailFiles, readMailFile } from '../../src/mail/mail-files.ts';
import { msg } from '../support/outlook.js';

let folder;
beforeEach(async () => (folder = await mkdtemp(join(tmpdir(), 'mail-files-'))));
afterEach(() => rm(folder, { recursive: true }));

async function save(name, content = 'Subject: Hi\n\nHello\n') {
  const path = join(folder, name);
  await mkdir(dirname(path), { recursive: true });
  await writeFile(path, content);
  return path;
}

async function mailsIn(path) {
  const mails = [];
  for await (const mail of readMailFile(path)) mails.push(mail.toString());
  return mails;
}

test('keeps argument order, and sorts a folder by name', async () => {
  const [z, c, b, a] = await Promise.all(
    ['z', 'in/c', 'in/b/1', 'in/a', 'in/.hidden'].map((name) => save(name)),
  );
  await symlink(join(folder, 'in'), join(folder, 'in/loop'));
  expect(await findMailFiles([z, join(folder, 'in')])).toEqual([z, a, b, c]);
});

test('names what cannot be read', async () => {
  await expect(findMailFiles([folder])).rejects.toThrow(`There is no mail in the folder ${folder}.`);
  await expect(findMailFiles([join(folder, 'gone')])).rejects.toThrow(/gone: there is no such file/);
  await expect(findMailFiles([await save('a.eml', '')])).rejects.toThrow(/a\.eml: the file is empty/);
});

test.each(['\n', '\r\n'])('splits an mbox with %j line ends', async (end) => {
  const separator = 'From dana@acme.example Mon Jan  5 09:00:00 2026\n';
  const long = `Subject: 2\n\n${'x'.repeat(200_000)}\n`;
  const mbox = `${separator}Subject: 1\n\n>From me\n\nFrom now on\nit works\n\n${separator}${long}\n`;
  expect(await mailsIn(await save('box', mbox.replaceAll('\n', end)))).toEqual(
    ['Subject: 1\n\nFrom me\n\nFrom now on\nit works\n', long].map((mail) => mail.replaceAll('\n', end)),
  );
});

test('any other file is one mail, unchanged', async () => {
  const mail = 'From: dana@acme.example\n\n>From me\n\nFrom here\nNote: on\n';
  expect(await mailsIn(await save('one', mail))).toEqual([mail]);
});

const CLEAN = 'From: dana@acme.example\r\nSubject: Hi\r\n\r\nGrüße\r\n';

test.each([
  ['a byte-order mark', (text) => `\ufeff${text}`],
  ['blank lines first', (text) => `\r\n \r\n${text}`],
  ['CR alone', (text) => text.replaceAll('\n', '')],
  ['CR CR LF', (text) => text.replaceAll('\n', '\r\n')],
  ['UTF-16', (text) => Buffer.from(`\ufeff\r\n${text}`, 'utf16le')],
  ['big-endian UTF-16 with no mark', (text) => Buffer.from(text, 'utf16le').swap16()],
])('reads a mail and an mbox saved with %s', async (_, saved) => {
  const entry = `From - Mon Jan  5 09:00:00 2026\r\n${CLEAN}\r\n`;
  expect(await mailsIn(await save('a.eml', saved(CLEAN)))).toEqual([CLEAN]);
  expect(await mailsIn(await save('box', saved(entry + entry)))).toEqual([CLEAN, CLEAN]);
});

test('mends line ends around a binary part, not in it', async () => {
  const mail =
    'Content-Type: multipart/mixed; boundary=b||--b|Content-Transfer-Encoding: binary||\r1\r--2\n|--b--|';
  expect(await mailsIn(await save('a.eml', mail.replaceAll('|', '\r')))).toEqual([
    mail.replaceAll('|', '\r\n'),
  ]);
});

test('text saved as UTF-16 loses its old charset', async () => {
  const mail = 'Content-Type: text/plain; charset=iso-8859-1\n\nGrüße\n';
  expect(await mailsIn(await save('a.eml', Buffer.from(mail, 'utf16le')))).toEqual([
    mail.replace('iso-8859-1', 'utf-8'),
  ]);
});

test('reads a Maildir in order of arrival, and passes over what is kept beside mail', async () => {
  const mails = [
    'a/new/1700000000.M9P1.host',
    'a/cur/1700000000.M10P1.host',
    'a/new/1700000001.1.host',
    'b/Inbox',
  ];
  const others = ['a/tmp/1600000000.1.host', 'a/dovecot-uidlist', 'b/Inbox.msf', 'b/Trash.msf', 'Thumbs.db'];
  await Promise.all([...[...mails, ...others].map((name) => save(name)), save('b/Trash', '')]);
  expect(await findMailFiles([folder])).toEqual(mails.map((name) => join(folder, name)));
});

test('knows a .msg file by its content', async () => {
  expect(await mailsIn(await save('a.eml', msg({ 0x0037001f: 'Hi' })))).toEqual([
    expect.stringMatching(/^Subject: Hi/),
  ]);
});

test.each([
  ['it is a PDF', '%PDF-1.7'],
  ['it is an Outlook data file', '!BDN'],
  ['it holds binary data', 'RIFF\x10\0\0\0WEBP'],
  ['the Outlook file is damaged', msg({}).subarray(0, 600)],
])('refuses a file when %s', async (cause, content) => {
  await save('a.eml', content);
  await expect(findMailFiles([folder])).rejects.toThrow(`a.eml: ${cause}`);
});
