import { loadConfig } from '../../config/load.ts';
import { importDirectory } from '../../desk/builtin/import/import.ts';
import { readDirectory } from '../../desk/builtin/import/read.ts';
import { createLog } from '../../platform/log.ts';
import { openDatabase } from '../../platform/open-database.ts';
import type { Options } from '../options.ts';
import { print, printJson, printTable } from '../output.ts';

export async function importFiles(files: string[], options: Options): Promise<void> {
  const config = await loadConfig(options.config);
  const directory = await readDirectory(files);
  const database = await openDatabase(config, createLog({ level: config.logLevel, secrets: config.secrets }));
  const counts = await importDirectory(database, directory).finally(() => database.close());

  const rows = Object.entries(counts)
    .map(([kind, count]) => ({ kind, ...count }))
    .filter(({ created, updated }) => created + updated > 0);
  if (options.json) printJson(counts);
  else if (rows.length > 0) printTable(rows);
  else print('There is nothing to import in these files.');
}
