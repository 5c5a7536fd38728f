import type { Applied, Change } from '../../desk/change.ts';
import type { Call } from '../../platform/calls.ts';
import { toJson, type Sql } from '../../platform/sql.ts';
import type { Response, Scope } from '../action.ts';
import type { Mask } from './mask.ts';

export type TriggerKind = 'mail' | 'schedule' | 'event' | 'form' | 'webhook' | 'test';

export interface RunRow {
  id: number;
  /** What its writes to a remote desk are journalled under. */
  key: string;
  /** The persistent variables as they were at its start, so that it decides alike when taken up again. `null` until it commits. */
  vars: Scope | null;
  failures: number;
}

/** A ticket, note or time entry that a run has written. */
export interface Written {
  change: Change;
  target: Applied;
  /** The rule chose the target, and nobody has checked that the mail's sender may know of it. */
  inOwnName: boolean;
}

/** What a finished step came to. When the run is taken up again, this stands in for the step. */
export interface Memo {
  result: unknown;
  halt?: 'rule' | 'run';
  written?: Written;
  response?: Response;
  /** The secrets that it came upon. */
  hidden?: string[];
  /** Its condition, as it was written. */
  when?: string;
  /** What each of its writes to the desk was about. */
  subjects?: string[];
}

export interface StepRecord {
  /** Such as `Failed backups › 2 invoke-macro › describe-job › 1 render`. */
  path: string;
  /** What it is known by when the run is taken up again. */
  identity: string;
  action: string;
  acts: boolean;
  /** `undone` is for one that ran, but whose writes a later failure has taken back. */
  state: 'done' | 'skipped' | 'failed' | 'undone';
  remarks: string[];
  before: unknown;
  after: unknown;
  calls: Call[];
  ms: number;
  memo: Memo | null;
}

export type FinishedStep = Pick<StepRecord, 'path' | 'identity' | 'acts' | 'state' | 'memo'>;

export const finishedSteps = (sql: Sql, runId: number): Promise<FinishedStep[]> =>
  sql.query(
    `SELECT path, identity, acts, state, memo FROM automation_step
     WHERE run_id = $1 AND state IN ('done', 'skipped') ORDER BY id`,
    [runId],
  );

export async function saveSteps(sql: Sql, runId: number, steps: StepRecord[]): Promise<void> {
  if (steps.length === 0) return;
  await sql.query(
    `INSERT INTO automation_step (run_id, path, identity, action, acts, state, remarks, before, after, calls, ms, memo)
     SELECT $1, * FROM jsonb_to_recordset($2)
       AS s (path text, identity text, action text, acts bool, state text, remarks text[],
         before jsonb, after jsonb, calls jsonb, ms int, memo jsonb)`,
    [runId, toJson(steps)],
  );
}

/** Masks the stored steps once more. */
export async function maskSaved(sql: Sql, runId: number, mask: Mask): Promise<void> {
  const steps = await sql.query(`SELECT id, remarks, before, after FROM automation_step WHERE run_id = $1`, [
    runId,
  ]);
  await sql.query(
    `UPDATE automation_step SET remarks = s.remarks, before = s.before, after = s.after
     FROM jsonb_to_recordset($1) AS s (id int, remarks text[], before jsonb, after jsonb) WHERE automation_step.id = s.id`,
    [toJson(mask.again(steps))],
  );
}

/** After a failure these are worked out anew, since the rule may have been put right meanwhile. */
const ONLY_COMPUTING = ['render', 'set', 'extract-strings', 'regex', 'json-path'];

/** Memos are not masked, so they go as soon as nothing can be resumed from them. */
export async function finishRun(
  sql: Sql,
  runId: number,
  error: string | null,
  resumable: boolean,
): Promise<void> {
  await sql.query(
    `WITH forgotten AS (UPDATE automation_step SET memo = NULL WHERE run_id = $1 AND (NOT $3 OR action = ANY ($4)))
     UPDATE automation_run SET state = CASE WHEN $2::text IS NULL THEN 'done' ELSE 'failed' END, error = $2,
       resumable = $3, vars = CASE WHEN $3 THEN vars END, retry_at = NULL, finished_at = now()
     WHERE id = $1`,
    [runId, error, resumable, ONLY_COMPUTING],
  );
}
