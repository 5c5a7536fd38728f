import type { Applied, Change } from '../../desk/change.ts';
import type { Call } from '../../platform/calls.ts';
import { onlyRow, toJson, type Sql } from '../../platform/sql.ts';
import type { Response, Scope } from '../action.ts';

export type TriggerKind = 'mail' | 'schedule' | 'event' | 'form' | 'webhook' | 'test';

export interface RunRow {
  id: number;
  /** What its writes to a remote desk are journalled under. */
  key: string;
  /** The persistent variables as they were at its start, so that it decides alike when taken up again. */
  vars: Scope | null;
  failures: number;
}

/** A ticket, note or time entry that a run has written. */
export interface Written {
  change: Change;
  target: Applied;
}

/** What a finished step came to. When the run is taken up again, this stands in for the step. */
export interface Memo {
  result: unknown;
  halt?: 'rule' | 'run';
  written?: Written;
  response?: Response;
}

export interface StepRecord {
  /** Such as `Failed backups › 2 invoke-macro › describe-job › 1 render`. */
  path: string;
  action: string;
  /** `undone` is for one that ran, but whose writes a later failure has taken back. */
  state: 'done' | 'skipped' | 'failed' | 'undone';
  remarks: string[];
  before: unknown;
  after: unknown;
  calls: Call[];
  ms: number;
  memo: Memo | null;
}

export async function memosOf(sql: Sql, runId: number): Promise<Map<string, Memo | null>> {
  const rows = await sql.query<Pick<StepRecord, 'path' | 'memo'>>(
    `SELECT path, memo FROM automation_step WHERE run_id = $1 AND state IN ('done', 'skipped')`,
    [runId],
  );
  return new Map(rows.map(({ path, memo }) => [path, memo]));
}

export async function saveSteps(sql: Sql, runId: number, steps: StepRecord[]): Promise<void> {
  if (steps.length === 0) return;
  await sql.query(
    `INSERT INTO automation_step (run_id, path, action, state, remarks, before, after, calls, ms, memo)
     SELECT $1, * FROM jsonb_to_recordset($2)
       AS s (path text, action text, state text, remarks text[], before jsonb, after jsonb, calls jsonb, ms int, memo jsonb)`,
    [runId, toJson(steps)],
  );
}

/** The persistent variables, fixed for this run from now on. */
export async function fixVars(sql: Sql, runId: number): Promise<Scope> {
  const rows = await sql.query<{ vars: Scope }>(
    `UPDATE automation_run SET vars = coalesce(vars, (${ALL_VARS})) WHERE id = $1 RETURNING vars`,
    [runId],
  );
  return onlyRow(rows).vars;
}

const ALL_VARS = `SELECT coalesce(jsonb_object_agg(name, value), '{}') AS vars FROM variable`;

export const currentVars = async (sql: Sql): Promise<Scope> =>
  onlyRow(await sql.query<{ vars: Scope }>(ALL_VARS)).vars;

export async function saveVar(sql: Sql, name: string, value: unknown): Promise<void> {
  await sql.query(
    'INSERT INTO variable (name, value) VALUES ($1, $2) ON CONFLICT (name) DO UPDATE SET value = $2',
    [name, toJson(value)],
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
