import type { DeskReader } from '../../desk/desk.ts';
import { collectCalls, type Call } from '../../platform/calls.ts';
import { messageOf, UserError } from '../../platform/errors.ts';
import type { Sql } from '../../platform/sql.ts';
import { digest } from '../../triage/digest.ts';
import type { Response, Scope, StepContext, Tools } from '../action.ts';
import type { Automation } from '../definitions/automation.ts';
import type { Step } from '../definitions/steps.ts';
import { Halt } from '../halt.ts';
import type { Mask } from './mask.ts';
import { saveSteps, saveVar, type Memo, type RunRow, type StepRecord, type Written } from './record.ts';
import { deskForStep } from './run-desk.ts';

export interface Setting {
  tools: Tools;
  automation: Automation;
  /** A transaction on a connection of the run's own. */
  sql: Sql;
  row: RunRow;
  mail: StepContext['mail'];
  /** Nothing is committed, and nothing outside is touched. */
  isTest: boolean;
}

interface Place {
  path: string;
  scope: Scope;
  depth: number;
}

const MOST_STEPS = 20_000;

/**
 * Runs steps so that none is done twice. They share one transaction, which is committed only around a
 * step that reaches outside. Taken up after a crash, a run replays the committed steps from their memos.
 */
export class Run {
  /** The steps of this attempt. Those from `#saved` on are not yet committed. */
  readonly steps: StepRecord[] = [];
  written: Written | null = null;
  response: Response | null = null;
  /** Whether anything has been done that a rollback would not undo. */
  hasCommitted: boolean;

  readonly #setting: Setting;
  readonly #memos: Map<string, Memo | null>;
  readonly #mask: Mask;
  readonly #reader: DeskReader;
  #saved = 0;
  #started = 0;
  #committedWrite: Written | null = null;

  constructor(setting: Setting, memos: Map<string, Memo | null>, mask: Mask) {
    this.#setting = setting;
    this.#memos = memos;
    this.#mask = mask;
    this.#reader = setting.tools.desk.reader(setting.sql);
    this.hasCommitted = memos.size > 0;
  }

  async runSteps(steps: Step[], { path, scope, depth }: Place): Promise<void> {
    for (const [index, step] of steps.entries()) {
      if (++this.#started > MOST_STEPS) throw new UserError(`A run may have at most ${MOST_STEPS} steps.`);
      const place = { path: `${path} › ${index + 1} ${step.action.name}`, scope, depth };
      const earlier = this.#memos.get(place.path);
      const memo = earlier ?? (await this.#perform(step, place));
      if (earlier) this.#adopt(step, scope, earlier, { committed: true });
      if (memo?.halt) throw new Halt(memo.halt);
    }
  }

  async save(): Promise<void> {
    const unsaved = this.steps
      .slice(this.#saved)
      .filter(({ path, state }) => state === 'failed' || !this.#memos.has(path));
    await saveSteps(this.#setting.sql, this.#setting.row.id, unsaved);
    this.#saved = this.steps.length;
  }

  /** Takes back all that is not committed, but keeps the steps for the history. */
  undo(): void {
    for (const step of this.steps.slice(this.#saved)) {
      if (step.state === 'done') Object.assign(step, { state: 'undone', memo: null });
    }
    this.written = this.#committedWrite;
  }

  async #commit(): Promise<void> {
    await this.save();
    await this.#setting.sql.query('COMMIT AND CHAIN');
    this.hasCommitted = true;
    this.#committedWrite = this.written;
  }

  async #perform(step: Step, place: Place): Promise<Memo | null> {
    const { path, scope } = place;
    const started = performance.now();
    const before = variablesOf(scope);
    const [remarks, calls]: [string[], Call[]] = [[], []];
    const memo: Memo = { result: null };
    let wentOutside = false;

    const record = (state: StepRecord['state']): void => {
      const shown = this.#mask.value({ remarks, before, after: variablesOf(scope) }) as Pick<
        StepRecord,
        'remarks' | 'before' | 'after'
      >;
      const kept = state === 'done' && !step.action.hasSteps ? structuredClone(memo) : null;
      const ms = Math.round(performance.now() - started);
      this.steps.push({
        path,
        action: step.action.name,
        state,
        ...shown,
        calls: this.#mask.value(calls) as Call[],
        ms,
        memo: kept,
      });
    };

    try {
      if (step.when && !step.when(scope)) {
        record('skipped');
        return null;
      }
      const context = this.#contextFor(place, memo, remarks, () => (wentOutside = true));
      memo.result =
        (await collectCalls(calls, async () => await step.action.run(step.settings, context))) ?? null;
    } catch (error) {
      if (!(error instanceof Halt)) {
        remarks.push(messageOf(error));
        record('failed');
        throw error;
      }
      memo.halt = error.ends;
    }

    this.#adopt(step, scope, memo, { committed: false });
    const isRepeat = this.#memos.has(path);
    if (step.store?.namespace === 'vars' && !memo.halt && !isRepeat)
      await saveVar(this.#setting.sql, step.store.name, memo.result);
    record('done');
    if (wentOutside) await this.#commit();
    return memo;
  }

  #adopt({ store }: Step, scope: Scope, memo: Memo, { committed }: { committed: boolean }): void {
    if (store && !memo.halt) ((scope[store.namespace] ??= {}) as Scope)[store.name] = memo.result;
    this.written ??= memo.written ?? null;
    this.response = memo.response ?? this.response;
    if (committed) this.#committedWrite = this.written;
  }

  #contextFor(
    { path, scope, depth }: Place,
    memo: Memo,
    remarks: string[],
    onOutside: () => void,
  ): StepContext {
    const { tools, automation, sql, row, mail, isTest } = this.#setting;
    const key = `${row.key}.${digest(path).slice(0, 10)}`;

    const outside: StepContext['outside'] = async (work, inTest) => {
      if (isTest) {
        remarks.push('This is a test, so nothing outside was touched.');
        return inTest;
      }
      await this.#commit();
      onOutside();
      return work();
    };
    const onWritten = (written: Written): void => void (memo.written ??= written);

    return {
      scope,
      tools,
      automation,
      sql,
      mail,
      key,
      depth,
      outside,
      desk: deskForStep({ desk: tools.desk, reader: this.#reader, sql, key, outside, onWritten }),
      runSteps: (steps, inner) =>
        this.runSteps(steps, {
          path: `${path} › ${inner.label}`,
          scope: inner.scope,
          depth: inner.depth ?? depth,
        }),
      remark: (text) => void remarks.push(text),
      hide: (secret) => this.#mask.hide(secret),
      respond: (response) => void (memo.response = response),
    };
  }
}

/** The namespaces that steps can change, and a macro's input. A step replaces a value, and never edits one. */
const variablesOf = (scope: Scope): Scope =>
  Object.fromEntries(
    ['input', 'custom', 'global', 'output', 'vars'].flatMap((name) => {
      const values = { ...(scope[name] as Scope | undefined) };
      return Object.keys(values).length > 0 ? [[name, values]] : [];
    }),
  );
