import { Redis } from 'ioredis';
import { closeTheLoop } from '../support/closed-loop.js';
import { startDovecot } from '../support/dovecot.js';
import { startRedis } from '../support/redis.js';
import { startSmtpSink } from '../support/smtp-sink.js';

let dovecot, smtp;
beforeEach(async () => {
  dovecot = await startDovecot();
  smtp = await startSmtpSink({ account: { user: 'support', password: 'smtp-test-password' } });
});
afterEach(() => Promise.all([dovecot?.close(), smtp?.close()]));

const closeTheLoopOn = (queue) =>
  closeTheLoop({
    settings: {
      queue,
      connections: { imap: dovecot.connection, smtp: smtp.connection },
      notices: { via: 'smtp' },
      mailboxes: { support: { source: { connection: 'imap', moveTo: 'Done' } } },
    },
    deliver: dovecot.deliver,
    sent: () => smtp.mails.map(({ raw }) => raw),
    filed: () => dovecot.messages('Done'),
    proof: 'Authentication-Results: mx.lighthouse.example; dmarc=pass header.from=lighthouse.example',
  });

describe('a mail in Dovecot makes a ticket, and a reply to its notice logs time and completes it', () => {
  test('on the PostgreSQL queue', () => closeTheLoopOn(undefined));

  test('on Redis', async () => {
    const redis = await startRedis();
    const client = new Redis(redis.url);
    try {
      await closeTheLoopOn(redis.url);
      expect(await client.dbsize()).toBeGreaterThan(0);
    } finally {
      client.disconnect();
      await redis.stop();
    }
  });
});
