import { sourceSchema } from '../../src/config/source.ts';
import { imapSource } from '../../src/intake/imap/source.ts';
import { startDovecot } from '../support/dovecot.js';
import { eventually } from '../support/eventually.js';
import { memoryInbox } from '../support/memory-inbox.js';
import { mailAbout, sourceBench, subjectsOf } from '../support/sources.js';

const { closing, reading } = sourceBench();

const sourceOn = (connection, settings) =>
  imapSource(connection, sourceSchema.parse({ connection: 'imap', pollEvery: '1h', ...settings }));

test('takes new mail byte for byte through IDLE, moves it, and catches up after an outage', async () => {
  const dovecot = await closing(startDovecot());
  const inbox = memoryInbox();
  const source = sourceOn(dovecot.connection, { moveTo: 'Done' });
  await dovecot.deliver(mailAbout('old'));
  const { ended } = await reading(source, inbox);

  const raw = Buffer.from(`${mailAbout('one')}Caf\xe9\r\n`, 'latin1');
  const receivedAt = new Date('2026-01-05T09:00:00Z');
  await dovecot.deliver(raw, { receivedAt });
  await eventually(async () => (await dovecot.messages('Done')).length === 1);
  expect(inbox.mails).toMatchObject([{ raw, receivedAt }]);

  await dovecot.stop();
  await expect(ended).rejects.toMatchObject({ name: 'Outage' });
  expect((await source.check())[0].fix).toMatch('that the server is running');
  await dovecot.start();
  for (const subject of ['two', 'three']) await dovecot.deliver(mailAbout(subject));
  await reading(source, inbox);

  expect(subjectsOf(inbox.mails)).toEqual(['one', 'two', 'three']);
  expect(await dovecot.messages('Done')).toMatchObject(Array(3).fill({ seen: true }));
  expect(await dovecot.messages()).toMatchObject([{ seen: false }]);
});

test('survives a UIDVALIDITY change', async () => {
  const dovecot = await closing(startDovecot());
  const inbox = memoryInbox();
  const source = sourceOn(dovecot.connection);
  await dovecot.deliver(mailAbout('old'), { receivedAt: new Date('2020-01-01') });
  await (await reading(source, inbox)).stop();
  const { uidValidity } = inbox.cursor;

  await dovecot.deliver(mailAbout('missed'));
  await dovecot.stop();
  await dovecot.renumber();
  await dovecot.start();
  await reading(source, inbox);
  expect(inbox.cursor.uidValidity).not.toBe(uidValidity);
  expect(subjectsOf(inbox.mails)).toEqual(['missed']);
});

test('polls and moves on a server with no extensions, and expunges nothing', async () => {
  const dovecot = await closing(startDovecot({ capability: 'IMAP4rev1' }));
  await dovecot.deliver(mailAbout('theirs'), { flags: ['\\Deleted'] });
  await reading(sourceOn(dovecot.connection, { moveTo: 'Done', pollEvery: '50ms' }), memoryInbox());
  await dovecot.deliver(mailAbout('ours'));
  await eventually(async () => (await dovecot.messages())[1].flags.includes('\\Deleted'));
  expect(subjectsOf(await dovecot.messages())).toEqual(['theirs', 'ours']);
  expect(subjectsOf(await dovecot.messages('Done'))).toEqual(['ours']);
});

test('check verifies TLS, and names each fix', async () => {
  const { connection, implicitPort } = await closing(startDovecot());
  const fixFor = async (change) => (await sourceOn({ ...connection, ...change }).check()).at(-1).fix;
  expect(await fixFor({})).toBeUndefined();
  expect(await fixFor({ port: implicitPort, tls: 'implicit' })).toBeUndefined();
  expect(await fixFor({ ca: undefined })).toMatch('point `ca`');
  expect(await fixFor({ port: implicitPort, tls: 'implicit', ca: undefined })).toMatch('point `ca`');
  expect(await fixFor({ tls: 'implicit' })).toMatch('tls: starttls');
  expect(await fixFor({ port: implicitPort, timeout: 2000 })).toMatch('tls: implicit');
  expect(await fixFor({ password: 'wrong' })).toMatch('`password`');
});
