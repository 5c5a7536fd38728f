import { once } from 'node:events';
import { chmod, mkdtemp, rm } from 'node:fs/promises';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** One PostgreSQL server serves the whole run. It starts when the first test asks where it is. */
export default async function globalSetup() {
  let started;
  const finder = createServer((request, response) => {
    (started ??= startServer()).then(
      ({ address }) => response.end(JSON.stringify(address)),
      (error) => response.writeHead(500).end(error.message),
    );
  });
  await once(finder.listen(0, '127.0.0.1'), 'listening');
  process.env.TEST_DATABASE_FINDER = `http://127.0.0.1:${finder.address().port}`;

  globalThis.stopTestDatabases = async () => {
    finder.close().closeAllConnections();
    await (await started?.catch(() => undefined))?.stop();
  };
}

async function startServer() {
  const { useEmbeddedServer } = await import('../../src/platform/embedded/server.ts');
  const { migrate } = await import('../../src/platform/migrate.ts');
  const { administer, TEMPLATE } = await import('./database.js');
  const { quietLog } = await import('./log.js');

  const folder = await mkdtemp(join(tmpdir(), 'ticketpost-test-'));
  await chmod(folder, 0o755);
  const { address, release } = await useEmbeddedServer(folder, quietLog);
  const stop = () => release().then(() => rm(folder, { recursive: true }));
  try {
    await administer(address, 'ALTER SYSTEM SET fsync = off', 'SELECT pg_reload_conf()');
    await administer(address, `CREATE DATABASE ${TEMPLATE} STRATEGY file_copy`);
    await migrate({ ...address, database: TEMPLATE }, quietLog);
  } catch (error) {
    await stop();
    throw error;
  }
  return { address, stop };
}
