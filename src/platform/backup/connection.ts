import pg from 'pg';
import { explainDatabaseFailure } from '../database-failure.ts';
import { useEmbeddedServer } from '../embedded/server.ts';
import type { Log } from '../log.ts';
import type { DatabaseSettings } from '../open-database.ts';

/** Values are written the same way on every server, and no limit meant for short statements applies. */
const SETTINGS = `
  SET DateStyle = ISO; SET IntervalStyle = postgres; SET extra_float_digits = 3; SET row_security = off;
  SET statement_timeout = 0; SET idle_in_transaction_session_timeout = 0`;

/** One connection to the database as it is, not migrated. Its end undoes whatever was not committed. */
export async function withConnection<T>(
  { database, dataDir }: DatabaseSettings,
  log: Log,
  work: (client: pg.Client) => Promise<T>,
): Promise<T> {
  const embedded = database === 'embedded' ? await useEmbeddedServer(dataDir, log) : null;
  try {
    const client = await connect(embedded?.address ?? { connectionString: database });
    return await client
      .query(SETTINGS)
      .then(() => work(client))
      .finally(() => client.end());
  } finally {
    await embedded?.release();
  }
}

async function connect(address: pg.ClientConfig): Promise<pg.Client> {
  try {
    const client = new pg.Client({ connectionTimeoutMillis: 10_000, keepAlive: true, ...address });
    // The statement under way fails too, and tells of it.
    client.on('error', () => undefined);
    await client.connect();
    return client;
  } catch (error) {
    throw explainDatabaseFailure(error, address);
  }
}
