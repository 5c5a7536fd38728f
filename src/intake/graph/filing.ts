import type { SourceSettings } from '../../config/source.ts';
import type { Log } from '../../platform/log.ts';
import { isGone } from '../../platform/microsoft/graph-failure.ts';
import { findingOf } from '../../platform/microsoft/outage.ts';
import { HOUR } from '../../platform/time.ts';
import type { Account } from './account.ts';
import type { Cursor } from './cursor.ts';
import { findFolder } from './folders.ts';

/** Without an end, the list would grow for ever in a mailbox that the app may only read. */
const KEEP_TRYING = 24 * HOUR;

/** Marks and moves the mail of `toFile`. The mail is safe by now, so a failure is only logged. */
export function filer(
  account: Account,
  { markRead, moveTo }: SourceSettings,
  log: Log,
): (cursor: Cursor, signal: AbortSignal) => Promise<void> {
  let destinationId: string | undefined;

  async function file(id: string): Promise<void> {
    if (markRead) await account.markRead(id);
    if (!moveTo) return;
    try {
      destinationId ??= await findFolder(account, 'moveTo', moveTo);
      await account.move(id, destinationId);
    } catch (error) {
      const mailIsGone = isGone(error) && (await account.receivedAt(id)) === undefined;
      if (mailIsGone) return;
      destinationId = undefined;
      throw error;
    }
  }

  // One failure ends the turn, so that intake never waits on many. That mail goes last the next time.
  return async (cursor, signal) => {
    cursor.toFile.sort((a, b) => a.failures - b.failures);
    for (const mail of [...cursor.toFile]) {
      try {
        await file(mail.id);
        cursor.toFile.shift();
      } catch (error) {
        if (signal.aborted) return;
        mail.failures++;
        const waiting = cursor.toFile.filter(({ storedAt }) => Date.now() - storedAt < KEEP_TRYING);
        const counts = { waiting: waiting.length, givenUp: cursor.toFile.length - waiting.length };
        const { detail, fix } = findingOf(error);
        log.warn({ ...counts, error: detail, fix }, 'Stored mail could not be marked read or moved');
        cursor.toFile = waiting;
        return;
      }
    }
  };
}
