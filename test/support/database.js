import { randomUUID } from 'node:crypto';
import pg from 'pg';
import { connectDatabase } from '../../src/platform/database.ts';
import { quietLog } from './log.js';

export const TEMPLATE = 'migrated';

/** A fresh database, migrated unless `empty`. `url` works as `database:` in a config file. */
export async function createTestDatabase({ empty = false } = {}) {
  const server = await findServer();
  const name = `test_${randomUUID().replaceAll('-', '')}`;
  await administer(
    server,
    `CREATE DATABASE ${name} TEMPLATE ${empty ? 'template0' : TEMPLATE} STRATEGY file_copy`,
  );

  const url = `postgres://${server.user}@localhost:${server.port}/${name}?host=${encodeURIComponent(server.host)}`;
  const connected = connectDatabase({ connectionString: url }, quietLog);
  let closed;
  const database = { ...connected, close: () => (closed ??= connected.close()) };

  async function drop() {
    await database.close();
    await administer(server, `DROP DATABASE IF EXISTS ${name} WITH (FORCE)`);
  }
  return { url, database, drop };
}

export async function administer(address, ...statements) {
  const client = new pg.Client(address);
  await client.connect();
  try {
    for (const statement of statements) await client.query(statement);
  } finally {
    await client.end();
  }
}

export async function findServer() {
  const response = await fetch(process.env.TEST_DATABASE_FINDER, { headers: { connection: 'close' } });
  if (!response.ok) throw new Error(await response.text());
  return response.json();
}
