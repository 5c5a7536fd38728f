import type { GraphConnection } from '../../config/connections/graph.ts';
import type { SourceSettings } from '../../config/source.ts';
import { Outage } from '../../platform/errors.ts';
import { Graph } from '../../platform/microsoft/graph.ts';
import { pause } from '../../platform/time.ts';
import type { Inbox, Source } from '../source.ts';
import { Account } from './account.ts';
import { noteArrivals } from './arrivals.ts';
import { checkAccount } from './check.ts';
import { openCursor } from './cursor.ts';
import { fetchMail } from './fetching.ts';
import { filer } from './filing.ts';

/** Polls one folder of a Microsoft 365 mailbox for changes. */
export function graphSource(connection: GraphConnection, settings: SourceSettings, address: string): Source {
  const graph = new Graph(connection);
  const user = settings.user ?? address;
  return {
    async read(inbox, signal) {
      try {
        await poll(new Account(graph, user, signal), settings, inbox, signal);
      } catch (error) {
        // Stopping cuts short the request under way, which is no fault.
        if (!(signal.aborted && error instanceof Outage)) throw error;
      }
    },
    check: () => checkAccount(new Account(graph, user), settings),
  };
}

async function poll(
  account: Account,
  settings: SourceSettings,
  inbox: Inbox,
  signal: AbortSignal,
): Promise<void> {
  const cursor = await openCursor(account, settings, inbox);
  const fileMail = filer(account, settings, inbox.log);

  while (!signal.aborted) {
    await noteArrivals(account, cursor, inbox);
    // Saved before anything is stored, so that after a crash the rest is still fetched, marked and moved.
    await inbox.saveCursor(cursor);
    if (cursor.toFetch.length + cursor.toFile.length > 0) {
      try {
        await fetchMail(account, cursor, inbox, signal);
        await fileMail(cursor, signal);
      } finally {
        await inbox.saveCursor(cursor);
      }
    }
    if (signal.aborted) return;
    await inbox.caughtUp();
    await pause(settings.pollEvery, signal);
  }
}
