import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { simpleParser } from 'mailparser';
import { startDaemon } from '../test/support/command.js';
import { startDovecot } from '../test/support/dovecot.js';
import { eventually } from '../test/support/eventually.js';
import { startRedis } from '../test/support/redis.js';
import { fillHistory } from './history.mjs';
import { timeLists } from './lists.mjs';
import { largeMail, smallMail, writeMails } from './mails.mjs';
import { peakMemory, withSite } from './site.mjs';

const perSecond = (rate) => `${Math.round(rate)} a second`;
const megabytes = (size) => `${Math.round(size)} MB`;
const ingestOn = (settings, mails) => withSite(settings, (site) => site.ingest(mails));

async function parseRate(mails) {
  const raws = await Promise.all((await readdir(mails)).map((name) => readFile(join(mails, name))));
  const started = performance.now();
  for (const raw of raws) await simpleParser(raw);
  return raws.length / ((performance.now() - started) / 1000);
}

/** Each takes the folder of 3,000 small mails, and gives lines for the report. */
export const MEASURES = {
  async ingest(mails) {
    const parsed = await parseRate(mails);
    const { rate, peakMb } = await ingestOn({}, mails);
    return {
      'mailparser alone': perSecond(parsed),
      ingest: `${perSecond(rate)}, or 1/${(parsed / rate).toFixed(1)} of that`,
      'peak memory': megabytes(peakMb),
    };
  },

  async redis(mails) {
    const redis = await startRedis();
    const { rate } = await ingestOn({ queue: redis.url }, mails).finally(redis.stop);
    return { 'ingest on Redis': perSecond(rate) };
  },

  async notices(mails) {
    const settings = { connections: { sent: { type: 'folder', path: './sent' } }, notices: { via: 'sent' } };
    return { 'ingest with a notice each': perSecond((await ingestOn(settings, mails)).rate) };
  },

  async history(mails) {
    return withSite({}, async (site) => {
      await fillHistory(site, { mails: 100_000, contacts: 50_000 });
      const empty = await ingestOn({}, mails);
      const { rate } = await site.ingest(mails);
      const share = `${Math.round((100 * rate) / empty.rate)}% of the ${Math.round(empty.rate)} when empty`;
      return { 'ingest with 100,000 mails and 50,000 contacts': `${perSecond(rate)}, or ${share}` };
    });
  },

  lists: () =>
    withSite({}, async (site) => {
      await fillHistory(site, { mails: 100_000, contacts: 50_000 });
      return timeLists(site);
    }),

  large: () =>
    withSite({}, async (site) => {
      const mails = await writeMails(join(site.folder, 'large'), 100, (index) => largeMail('large', index));
      const { rate, peakMb } = await site.ingest(mails);
      return { '100 mails of 25 MB': `${rate.toFixed(1)} a second, peak memory ${megabytes(peakMb)}` };
    }),

  async idle() {
    const dovecot = await startDovecot();
    const settings = { connections: { imap: dovecot.connection }, source: { connection: 'imap' } };
    const { delays, peakMb } = await withSite(settings, (site) => idleDelays(site, dovecot)).finally(
      dovecot.close,
    );
    const at = (share) => `${Math.round(delays[Math.ceil(share * delays.length) - 1])} ms`;
    return {
      'arrival to ticket over IMAP IDLE': `median ${at(0.5)}, 99th percentile ${at(0.99)}`,
      'peak memory of that daemon': megabytes(peakMb),
    };
  },
};

/** From just before each mail is appended to the inbox, until the daemon logs its outcome. */
async function idleDelays(site, dovecot) {
  const count = 200;
  const daemon = await startDaemon(site.configFile);
  const peakMb = peakMemory(daemon);
  const arrivals = [];
  const outcomes = () => daemon.stderr.split('\n').filter((line) => /"msg":"(ticket|note)"/.test(line));

  await dovecot.signedIn(async (client) => {
    for (let index = 0; index < count; index++) {
      arrivals.push(Date.now());
      await client.append('INBOX', smallMail('idle', index));
      // Some come in bursts and some alone.
      await setTimeout((index * 137) % 700);
    }
  });
  await eventually(() => outcomes().length === count).finally(daemon.stop);

  const delays = outcomes().map((line, index) => Date.parse(JSON.parse(line).time) - arrivals[index]);
  return { delays: delays.toSorted((a, b) => a - b), peakMb: await peakMb };
}
