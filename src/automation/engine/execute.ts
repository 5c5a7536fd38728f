import { messageOf, Outage } from '../../platform/errors.ts';
import { SheetLocked } from '../../timesheets/sheets.ts';
import { sheetLocked } from '../../triage/changes/time-entry.ts';
import { Stop, type Verdict } from '../../triage/verdict.ts';
import type { Response, Scope } from '../action.ts';
import type { Routine } from '../definitions/automation.ts';
import { reachableSteps } from '../definitions/walk.ts';
import { Bounce, Halt, Unreachable } from '../halt.ts';
import { Mask } from './mask.ts';
import { finishedSteps, finishRun, type StepRecord, type Written } from './record.ts';
import { Run, type Setting } from './run.ts';
import { fixVars } from './vars.ts';

export type Ending =
  | { type: 'finished' | 'stopped' }
  /** `stalled`: a service that it calls stayed down. */
  | { type: 'failed' | 'stalled' | 'bounced'; routine: string; message: string }
  /** A step did what standard processing does, and that came to a verdict. */
  | { type: 'refused'; verdict: Verdict };

export interface Report {
  ending: Ending;
  /** The routines whose `when` held. */
  matched: string[];
  steps: StepRecord[];
  written: Written | null;
  response: Response | null;
  /** The variables as the last step left them. */
  scope: Scope;
}

export interface Trigger {
  /** The namespaces that it brings, such as `email` or `request`, and what it adds to `meta`. */
  scope: Scope;
  /** Values in it that must stay out of the history. */
  secrets?: string[];
}

/** With the waits between them, about a minute. */
const MOST_WAITS = 8;

/**
 * Runs routines in order, inside the caller's transaction, and records the run there. If one fails, what
 * was not yet committed is undone first. An `Outage` is thrown on, and the run is to be taken up later.
 */
export async function execute(setting: Setting, routines: Routine[], trigger: Trigger): Promise<Report> {
  const { tools, sql, row, isTest } = setting;
  const mask = new Mask([...tools.config.secrets, ...tools.config.stepSecrets, ...(trigger.secrets ?? [])]);
  const run = new Run(setting, await finishedSteps(sql, row.id), mask);
  const matched: string[] = [];
  let ending: Ending = { type: 'finished' };

  // The run's own row must outlive a rollback.
  await sql.query(isTest ? 'SAVEPOINT steps' : 'COMMIT AND CHAIN');
  const vars = await fixVars(sql, row.id, isTest ? [] : varsStoredBy(routines, setting));
  const scope = { ...startingScope(setting, trigger), vars };

  for (const { name, when, steps } of routines) {
    try {
      scope.custom = {};
      if (when && !when(scope)) continue;
      matched.push(name);
      await run.runSteps(steps, { path: name, scope, depth: 0, within: name });
    } catch (error) {
      if (error instanceof Halt && error.ends === 'rule') continue;
      ending = endingOf(error, name, row.failures, mask);
      break;
    }
  }

  const error = errorOf(ending);
  if (error !== null) {
    await sql.query(isTest ? 'ROLLBACK TO steps' : 'ROLLBACK AND CHAIN');
    run.undo();
  }
  await run.close();
  await finishRun(sql, row.id, error && mask.text(error), error !== null && run.hasCommitted);
  const { steps, written, response } = run;
  return { ending, matched, steps, written, response, scope: mask.value(scope) as Scope };
}

const varsStoredBy = (routines: Routine[], { automation }: Setting): string[] =>
  routines
    .flatMap(({ steps }) => reachableSteps(steps, automation))
    .flatMap(({ store }) => (store?.namespace === 'vars' ? store.name : []));

export function startingScope(
  { tools, row }: { tools: Setting['tools']; row: { id: number | null } },
  { scope }: Trigger,
): Scope & { custom: Scope } {
  const { timezone, web, automation } = tools.config;
  const history = {
    id: row.id,
    url: web.url && row.id !== null ? new URL(`/runs/${row.id}`, web.url).href : null,
  };
  const meta = { ...(scope.meta as object | undefined), history, timezone };
  return { ...scope, meta, secrets: automation.secrets, global: {}, custom: {} };
}

function endingOf(error: unknown, routine: string, failures: number, mask: Mask): Ending {
  if (error instanceof Halt) return { type: 'stopped' };
  if (error instanceof Stop) return { type: 'refused', verdict: error.verdict };
  if (error instanceof SheetLocked) return { type: 'refused', verdict: sheetLocked(error.message) };

  const message = mask.text(error instanceof Bounce ? error.message : messageOf(error));
  if (error instanceof Unreachable && failures >= MOST_WAITS) return { type: 'stalled', routine, message };
  if (error instanceof Outage) throw new Outage(message, { retryAfterMs: error.retryAfterMs });
  return { type: error instanceof Bounce ? 'bounced' : 'failed', routine, message };
}

export function errorOf(ending: Ending): string | null {
  if (ending.type === 'refused') return ending.verdict.explanation;
  return 'message' in ending ? `${ending.routine}: ${ending.message}` : null;
}
