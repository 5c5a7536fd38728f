import { resolve } from 'node:path';
import { loadConfig } from '../../config/load.ts';
import { withConnection } from '../../platform/backup/connection.ts';
import { writeBackup } from '../../platform/backup/write.ts';
import type { Options } from '../options.ts';
import { print, printJson } from '../output.ts';
import { stopSignal } from '../stop-signal.ts';
import { commandLog } from '../with-database.ts';

export async function backup(file: string, options: Options): Promise<void> {
  const config = await loadConfig(options.config);
  const written = await withConnection(config, commandLog(config), (client) =>
    writeBackup(client, file, stopSignal()),
  );
  if (options.json) return printJson({ file: resolve(file), ...written });

  const megabytes = (written.bytes / 2 ** 20).toFixed(2);
  print(`Wrote ${written.rows} rows of ${written.tables} tables to ${file} (${megabytes} MB).`);
}
