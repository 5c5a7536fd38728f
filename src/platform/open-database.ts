import type { PoolConfig } from 'pg';
import { connectDatabase, type Database } from './database.ts';
import { explainDatabaseFailure } from './database-failure.ts';
import { useEmbeddedServer } from './embedded/server.ts';
import type { Log } from './log.ts';
import { migrate } from './migrate.ts';
import { Misconfigured } from './misconfigured.ts';

export interface DatabaseSettings {
  /** `embedded`, or a postgres:// URL. */
  database: string;
  dataDir: string;
}

interface Server {
  address: PoolConfig;
  release(): Promise<void>;
}

/** Gives a migrated database. Closing it also lets go of the embedded server. */
export async function openDatabase({ database, dataDir }: DatabaseSettings, log: Log): Promise<Database> {
  const server: Server = database === 'embedded' ? await useEmbeddedServer(dataDir, log) : serverAt(database);
  try {
    await migrate(server.address, log);
  } catch (error) {
    await server.release();
    throw explainDatabaseFailure(error, server.address);
  }

  const connected = connectDatabase(server.address, log);
  let closed: Promise<void> | undefined;
  return { ...connected, close: () => (closed ??= connected.close().finally(() => server.release())) };
}

function serverAt(url: string): Server {
  if (!/^postgres(ql)?:\/\//.test(url)) {
    throw new Misconfigured(
      '`database` is neither `embedded` nor a PostgreSQL URL',
      'Write it as postgres://USER:PASSWORD@HOST:5432/NAME.',
    );
  }
  return { address: { connectionString: url }, release: () => Promise.resolve() };
}
