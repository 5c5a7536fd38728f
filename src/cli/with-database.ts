import type { Config } from '../config/config.ts';
import type { Database } from '../platform/database.ts';
import { createLog, type Log } from '../platform/log.ts';
import { openDatabase } from '../platform/open-database.ts';

/** A command prints its own results, so it logs only what goes wrong. */
export const commandLog = ({ logLevel, secrets }: Config): Log =>
  createLog({ level: logLevel === 'info' ? 'warn' : logLevel, secrets });

/** For commands that need no queue or templates, and so must work while those are broken. */
export async function withDatabase<T>(config: Config, work: (database: Database) => Promise<T>): Promise<T> {
  const database = await openDatabase(config, commandLog(config));
  return work(database).finally(() => database.close());
}
