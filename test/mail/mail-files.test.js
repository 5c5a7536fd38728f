import { mkdir, mkdtemp, rm, symlink, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { findMailFiles, readMailFile } from '../../src/mail/mail-files.ts';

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
