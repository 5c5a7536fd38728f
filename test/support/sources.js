import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { eventually } from './eventually.js';

export const mailAbout = (subject) => `From: dana@acme.example\r\nSubject: ${subject}\r\n\r\nHello\r\n`;

export const subjectsOf = (mails) => mails.map(({ raw }) => /Subject: (.*)/.exec(raw)[1]);

/** Call it at the top of a test file. What it starts is undone after each test, last first. */
export function sourceBench() {
  const undo = [];
  afterEach(async () => {
    while (undo.length > 0) await undo.pop()();
  });

  return {
    /** Takes anything with a `close()`, or a promise of it. */
    async closing(started) {
      const thing = await started;
      undo.push(() => thing.close());
      return thing;
    },

    async tempFolder() {
      const folder = await mkdtemp(join(tmpdir(), 'ticketpost-test-'));
      undo.push(() => rm(folder, { recursive: true, force: true }));
      return folder;
    },

    /** Reads in the background, and returns once the source has caught up. */
    async reading(source, inbox) {
      const stopping = new AbortController();
      const ended = source.read(inbox, stopping.signal);
      const stop = () => {
        stopping.abort();
        return ended;
      };
      undo.push(() => stop().catch(() => undefined));
      const before = inbox.timesCaughtUp;
      let over = false;
      const ready = eventually(() => over || inbox.timesCaughtUp > before);
      await Promise.race([ready, ended.finally(() => (over = true))]);
      return { ended, stop };
    },
  };
}

/** Makes the next `store` throw, as a crash would: `'before'` or `'after'` the commit. */
export function crashOnce(inbox, when) {
  const { store } = inbox;
  inbox.store = async (mails) => {
    inbox.store = store;
    if (when === 'after') await store(mails);
    throw new Error('Crashed');
  };
}

/** Waits until the source has looked twice more, so that whatever it was going to take is taken. */
export async function lookedAgain(inbox) {
  const before = inbox.timesCaughtUp;
  await eventually(() => inbox.timesCaughtUp >= before + 2);
}
