import type { Automation } from '../../automation/definitions/automation.ts';
import type { Step } from '../../automation/definitions/steps.ts';
import type { Report, Trigger } from '../../automation/engine/execute.ts';
import { addRun } from '../../automation/engine/runs.ts';
import { idOf } from '../../automation/triggers/vendors/vendor.ts';
import { wakeRun } from '../../pipeline/jobs.ts';
import { executeRun, runsDue } from '../../pipeline/runs.ts';
import type { Services } from '../../pipeline/services.ts';
import { messageOf } from '../../platform/errors.ts';
import { pause, SECOND } from '../../platform/time.ts';

export type Webhook = Automation['webhooks'][number];

/** How long a caller is kept waiting for `respond`. */
const PATIENCE = 20 * SECOND;
/** Each holds a database connection. */
const MOST_AT_ONCE = 4;

/** Stores the runs of webhooks, and executes those whose caller waits for an answer. */
export class HookRuns {
  readonly #underWay = new Set<Promise<unknown>>();

  /** Gives `null` if the key has been used. There is no report if the run is not yet done. */
  async take(
    services: Services,
    { name, steps }: Webhook,
    trigger: Trigger,
    key: string | undefined,
  ): Promise<{ run: number; report: Report | null } | null> {
    const { database, queue, automation } = services;
    const isAwaited = mayRespond(steps, automation);
    const once = key ? `webhook:${idOf(name, key)}` : undefined;

    const row = await database.transaction(async (sql) => {
      const added = await addRun(sql, { kind: 'webhook', name, trigger, once });
      // A worker could not answer the caller, so it gets the run only if this process drops it.
      if (added && isAwaited)
        await sql.query(`UPDATE automation_run SET retry_at = now() + $2 * interval '1 ms' WHERE id = $1`, [
          added.id,
          PATIENCE,
        ]);
      return added;
    });
    if (!row) return null;
    if (isAwaited) return { run: row.id, report: await this.#execute(services, row.id) };
    for (const id of await runsDue(database, name)) await wakeRun(queue, id);
    return { run: row.id, report: null };
  }

  async finish(): Promise<void> {
    await Promise.all(this.#underWay);
  }

  async #execute(services: Services, id: number): Promise<Report | null> {
    const answered = new AbortController();
    let isLate = false;
    const late = pause(PATIENCE, answered.signal).then(() => ((isLate = true), null));
    while (this.#underWay.size >= MOST_AT_ONCE && !isLate) await Promise.race([...this.#underWay, late]);
    if (isLate) return null;

    const running: Promise<Report | null> = executeRun(services, id)
      .catch((error: unknown) => {
        services.log.warn({ run: id }, `The run is left to a worker: ${messageOf(error)}`);
        return null;
      })
      .finally(() => this.#underWay.delete(running));
    this.#underWay.add(running);
    return Promise.race([running, late]).finally(() => answered.abort());
  }
}

function mayRespond(steps: Step[], automation: Automation, seen = new Set<Step[]>()): boolean {
  if (seen.has(steps)) return false;
  seen.add(steps);
  return steps.some(({ action, settings }) => {
    if (!action.hasSteps) return action.name === 'respond';
    const own = settings as { steps?: Step[]; macro?: string };
    const inner = own.steps ?? automation.macros.find(({ name }) => name === own.macro)?.steps;
    return mayRespond(inner ?? [], automation, seen);
  });
}
