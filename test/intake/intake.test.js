import { once } from 'node:events';
import { keepReading } from '../../src/intake/keep-reading.ts';
import { storeMails } from '../../src/intake/store.ts';
import { Outage } from '../../src/platform/errors.ts';
import { createTestDatabase } from '../support/database.js';
import { quietLog } from '../support/log.js';

let database, drop;
beforeAll(async () => ({ database, drop } = await createTestDatabase()));
afterAll(() => drop());

const mail = (mailbox, sourceKey, raw = `Subject: ${sourceKey}\r\n\r\nHello.`) => ({
  mailbox,
  sourceKey,
  raw: Buffer.from(raw),
  origin: 'imap',
  receivedAt: new Date(),
});

const storedIn = (mailbox) =>
  database.query(
    'SELECT subject, bytes FROM mail JOIN raw_mail ON mail_id = id WHERE mailbox = $1 ORDER BY id',
    [mailbox],
  );

describe('storing', () => {
  test('keeps any bytes in the order given, and passes over a source key that it has', async () => {
    const mails = [mail('order', 'b'), mail('order', 'empty', ''), mail('order', 'a', [0, 255, 13])];
    await storeMails(database, mails.slice(0, 1), []);
    expect(await storeMails(database, mails, [])).toHaveLength(2);
    expect((await storedIn('order')).map(({ bytes }) => bytes)).toEqual(mails.map(({ raw }) => raw));
  });

  test('is all or nothing', async () => {
    const mails = [mail('whole', 'a'), { ...mail('whole', 'b'), receivedAt: null }];
    await expect(storeMails(database, mails, [])).rejects.toThrow('received_at');
    expect(await storedIn('whole')).toEqual([]);
  });

  test("hides a token's password in the subject that history shows", async () => {
    await storeMails(database, [mail('hidden', 'The key is s3cret-word')], ['s3cret-word']);
    expect((await storedIn('hidden'))[0].subject).toMatch(/^The key is (?!s3cret)/);
  });
});

describe('reading a source', () => {
  const readUntil = (stopping, mailbox, read, onSettled = () => undefined) =>
    keepReading({ mailbox, source: { read }, database, log: quietLog, onSettled }, stopping.signal);

  const lastError = async () =>
    (await database.query(`SELECT last_error FROM source_state WHERE mailbox = 'flaky'`))[0]?.lastError;

  test('one that fails is started again from its cursor after a wait, and its error shows until then', async () => {
    const stopping = new AbortController();
    const faults = [new Outage('Busy.', { retryAfterMs: 1 }), new Error('Connection lost.')];
    const starts = [];

    await readUntil(stopping, 'flaky', async (inbox) => {
      starts.push({ cursor: await inbox.loadCursor(), error: await lastError(), at: performance.now() });
      await inbox.saveCursor({ uid: starts.length });
      if (faults.length > 0) throw faults.shift();
      await inbox.caughtUp();
      stopping.abort();
    });

    expect(starts).toMatchObject([
      { cursor: null },
      { cursor: { uid: 1 }, error: 'Busy.' },
      { cursor: { uid: 2 }, error: 'Connection lost.' },
    ]);
    expect(starts[2].at - starts[1].at).toBeGreaterThan(700);
    expect(await lastError()).toBeNull();
  });

  test('of two readers of one mailbox, one stands by', async () => {
    const stopping = new AbortController();
    let reading = 0;
    const read = async (inbox) => {
      reading++;
      await Promise.all([once(stopping.signal, 'abort'), inbox.caughtUp()]);
    };

    const readers = [];
    const start = () => new Promise((settled) => readers.push(readUntil(stopping, 'shared', read, settled)));
    await Promise.all([start(), start()]);
    stopping.abort();
    await Promise.all(readers);
    expect(reading).toBe(1);
  });
});
