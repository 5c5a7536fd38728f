import type { z } from 'zod';
import type { Config } from '../config/config.ts';
import type { Applied, Change, Resolution, TicketUpdate } from '../desk/change.ts';
import type { Desk, DeskReader } from '../desk/desk.ts';
import type { Page, PageRequest, Query } from '../desk/query/query.ts';
import type { RecordWrite } from '../desk/record-write.ts';
import type { Target } from '../desk/records.ts';
import type { Templates } from '../notify/templates.ts';
import type { Database } from '../platform/database.ts';
import type { Log } from '../platform/log.ts';
import type { Sql } from '../platform/sql.ts';
import type { Case } from '../triage/case.ts';
import type { Claim } from '../triage/sender/claim.ts';
import type { Automation } from './definitions/automation.ts';
import type { Step } from './definitions/steps.ts';

/** The namespaces that a step can read, such as `email` and `custom`. */
export type Scope = Record<string, unknown>;

export interface Tools {
  config: Config;
  log: Log;
  database: Database;
  desk: Desk;
  templates: Templates;
}

/** What a webhook's caller is answered. */
export interface Response {
  status: number;
  headers: Record<string, string>;
  body: string;
}

/** The desk as a run sees it. Each write happens once, however often the run is taken up. */
export interface RunDesk {
  reader: DeskReader;
  query(query: Query, page: PageRequest): Promise<Page>;
  /** `inOwnName` is for a target to which the right of the mail's sender has not been checked. */
  apply(change: Change, as?: { inOwnName: boolean }): Promise<Applied>;
  update(ticket: Target, update: TicketUpdate): Promise<Applied>;
  resolve(ticket: Target, resolution: Resolution, as: { inOwnName: boolean }): Promise<Applied>;
  createRecord(record: RecordWrite): Promise<number>;
  updateRecord(id: number, record: RecordWrite): Promise<void>;
}

/** All that an action is given. */
export interface StepContext {
  scope: Scope;
  tools: Tools;
  automation: Automation;
  /** The run's transaction. What is written in it is undone if a later step fails, and in a test. */
  sql: Sql;
  desk: RunDesk;
  /** The mail that started the run, if one did. */
  mail: { facts: Case; claim: Claim } | null;
  /** The same each time that the run is taken up. */
  runKey: string;
  /** The same each time that this step is tried unchanged. */
  idempotencyKey: string;
  /** Of its action and own keys, as they are written. */
  fingerprint: string;
  isTest: boolean;
  /** How many macros deep it is. */
  depth: number;
  /** Does what no rollback can undo, after committing the steps so far. A test gets `inTest` instead. */
  outside<T>(work: () => Promise<T>, inTest: T): Promise<T>;
  /** Runs steps of its own, as part of this one. `about` tells them from the same steps run for something else. */
  runSteps(
    steps: Step[],
    inner: { label: string; scope: Scope; depth?: number; about: unknown },
  ): Promise<void>;
  /** Says in the run's history what the step did. */
  remark(text: string): void;
  /** Keeps a value out of the run's history. */
  hide(secret: string): void;
  respond(response: Response): void;
}

export interface Action {
  name: string;
  /** It runs steps of its own, so after a crash it is entered again and only they are skipped. */
  hasSteps: boolean;
  /** It writes to the desk or sends something, so doing it twice does harm. */
  acts: boolean;
  /** The step's own keys. */
  settings: z.ZodType;
  run(settings: unknown, step: StepContext): unknown;
}

/** `run` gives the value that `store` keeps, which must be plain JSON. It fails by throwing a `UserError`. */
export function defineAction<Schema extends z.ZodType>(action: {
  name: string;
  hasSteps?: boolean;
  acts?: boolean;
  settings: Schema;
  run: (settings: z.output<Schema>, step: StepContext) => unknown;
}): Action {
  return { hasSteps: false, acts: false, ...action };
}
