import type { Automation } from '../automation/definitions/automation.ts';
import type { Config } from '../config/config.ts';
import type { Desk } from '../desk/desk.ts';
import type { Templates } from '../notify/templates.ts';
import type { Database } from '../platform/database.ts';
import type { Log } from '../platform/log.ts';
import type { JobQueue } from '../platform/queue.ts';
import type { ReaderPool } from './reader/pool.ts';

export interface Services {
  config: Config;
  log: Log;
  database: Database;
  queue: JobQueue;
  desk: Desk;
  templates: Templates;
  automation: Automation;
  readers: ReaderPool;
}

export const tokenPasswords = ({ mailboxes }: Config): string[] =>
  mailboxes.flatMap(({ ates }) => ates?.password ?? []);
