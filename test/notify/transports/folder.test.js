import { readdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { folderTransport } from '../../../src/notify/transports/folder.ts';
import { sourceBench } from '../../support/sources.js';

const { tempFolder } = sourceBench();
const mail = { key: 'k1', from: 'a@n.example', to: 'b@n.example', mime: Buffer.from('Subject: one\r\n\r\n') };

test('makes the folder when it sends, and writes one file however often it is tried', async () => {
  const parent = await tempFolder();
  const path = join(parent, 'out', 'sent');
  const transport = folderTransport({ type: 'folder', path });
  expect(await transport.check(mail.from)).toMatchObject([{ ok: true }]);
  expect(await readdir(parent)).toEqual([]);

  await Promise.all([transport.send(mail), transport.send(mail)]);
  expect(await readdir(path)).toEqual(['k1.eml']);
  expect(await readFile(join(path, 'k1.eml'))).toEqual(mail.mime);
});

test('a path that is no folder is an outage, and check names the fix', async () => {
  const path = join(await tempFolder(), 'file');
  await writeFile(path, '');
  const transport = folderTransport({ type: 'folder', path });
  await expect(transport.send(mail)).rejects.toMatchObject({ name: 'Outage' });
  expect((await transport.check(mail.from))[0].fix).toMatch('`path`');
});
