import type { Config } from '../config/config.ts';
import { mailboxAt } from '../mail/address.ts';
import type { Database } from '../platform/database.ts';
import type { Log } from '../platform/log.ts';
import { keepReading } from './keep-reading.ts';
import { openSource } from './open-source.ts';
import type { StoreMails } from './source.ts';

export interface Intake {
  /** The port that each SMTP listener has, by the connection's name. */
  ports: Map<string, number>;
  /** Resolves when every source has had its first try. */
  settled: Promise<unknown>;
  stop(): Promise<void>;
}

interface Needs {
  config: Config;
  database: Database;
  log: Log;
}

/** Starts every listener and source. */
export async function startIntake({ config, database, log }: Needs, store: StoreMails): Promise<Intake> {
  // Opened first, so that a source that cannot be loaded leaves nothing running.
  const sources = await Promise.all(
    config.mailboxes.map(async (mailbox) => [mailbox.name, await openSource(config, mailbox)] as const),
  );
  const listeners = await startListeners(config, store, log);
  const stopping = new AbortController();
  const readers: Promise<void>[] = [];
  const firstTries: Promise<void>[] = [];

  for (const [mailbox, source] of sources) {
    if (!source) continue;
    const reader = { mailbox, source, database, store, log: log.child({ mailbox }) };
    firstTries.push(
      new Promise((onSettled) => readers.push(keepReading({ ...reader, onSettled }, stopping.signal))),
    );
  }

  return {
    ports: new Map([...listeners].map(([name, { port }]) => [name, port])),
    settled: Promise.all(firstTries),
    async stop() {
      stopping.abort();
      await Promise.all([...readers, ...[...listeners.values()].map((listener) => listener.close())]);
    },
  };
}

type Listeners = Map<string, { port: number; close(): Promise<void> }>;

async function startListeners(config: Config, store: StoreMails, log: Log): Promise<Listeners> {
  const listeners: Listeners = new Map();
  try {
    for (const [name, connection] of Object.entries(config.connections)) {
      if (connection.type !== 'smtp-listener') continue;
      // A listener that no mailbox names as its source serves them all.
      const naming = config.mailboxes.filter(({ source }) => source?.connection === name);
      const served = naming.length > 0 ? naming : config.mailboxes;
      const { startSmtpListener } = await import('./smtp/listener.ts');
      const mailboxOf = (address: string): string | undefined => mailboxAt(served, address)?.name;
      listeners.set(
        name,
        await startSmtpListener(connection, mailboxOf, store, log.child({ connection: name })),
      );
    }
    return listeners;
  } catch (error) {
    await Promise.all([...listeners.values()].map((listener) => listener.close()));
    throw error;
  }
}
