import { chmod, mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import type { Config } from '../../config/config.ts';
import { loadConfig } from '../../config/load.ts';
import { importDirectory } from '../../desk/builtin/import/import.ts';
import { readDirectory } from '../../desk/builtin/import/read.ts';
import type { Services } from '../../pipeline/services.ts';
import { defaultDataFolder } from '../../platform/data-folder.ts';
import { openServices } from '../services.ts';
import { commandLog } from '../with-database.ts';

/** The config on a new embedded database, whose built-in desk holds the directory. Its own servers are left alone. */
export async function withThrowAwayServices(
  configFile: string,
  directoryFile: string,
  work: (services: Services) => Promise<void>,
): Promise<void> {
  const written = await loadConfig(configFile);
  const directory = await readDirectory([directoryFile]);
  // As root, the database runs under another account, which a private TMPDIR would shut out.
  const parent = dirname(defaultDataFolder(join(tmpdir(), 'ticketpost-trial')));
  const folder = await mkdtemp(join(parent, 'ticketpost-trial-'));
  try {
    await chmod(folder, 0o755);
    const dataDir = join(folder, 'data');
    const config: Config = { ...written, dataDir, database: 'embedded', queue: 'database', desk: 'builtin' };
    const services = await openServices(config, commandLog(config));
    await importDirectory(services.database, directory)
      .then(() => work(services))
      .finally(() => services.close());
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
