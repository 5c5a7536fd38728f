import type { DeskReader } from '../../desk/desk.ts';
import { collectCalls, type Call } from '../../platform/calls.ts';
import { messageOf, UserError } from '../../platform/errors.ts';
import type { Sql } from '../../platform/sql.ts';
import type { Response, Scope, StepContext, Tools } from '../action.ts';
import type { Automation } from '../definitions/automation.ts';
import { fingerprintOf } from '../definitions/fingerprint.ts';
import type { Step } from '../definitions/steps.ts';
import { Halt } from '../halt.ts';
import { keyLike } from '../language/variables.ts';
import { Finished } from './finished.ts';
import type { Mask } from './mask.ts';
import {
  maskSaved,
  saveSteps,
  type FinishedStep,
  type Memo,
  type RunRow,
  type StepRecord,
  type Written,
} from './record.ts';
import { deskForStep } from './run-desk.ts';
import { saveVar } from './vars.ts';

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
  /** Stands for the rule, loop items and macro calls around it. */
  within: string;
}

type StepPlace = Place & { identity: string };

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
  readonly #finished: Finished;
  readonly #mask: Mask;
  readonly #secretsAtStart: number;
  readonly #reader: DeskReader;
  #saved = 0;
  #started = 0;
  #committedWrite: Written | null = null;

  constructor(setting: Setting, finished: FinishedStep[], mask: Mask) {
    this.#setting = setting;
    this.#finished = new Finished(finished);
    this.#mask = mask;
    this.#secretsAtStart = mask.size;
    this.#reader = setting.tools.desk.reader(setting.sql);
    // An earlier attempt may have left a step half written, and finished none.
    this.hasCommitted = setting.row.vars !== null;
    // What was written stands, even if its step is gone from the rule.
    for (const { memo } of finished) this.written = weightier(this.written, memo?.written);
    this.#committedWrite = this.written;
  }

  async runSteps(steps: Step[], outer: Place): Promise<void> {
    for (const [index, step] of steps.entries()) {
      if (++this.#started > MOST_STEPS) throw new UserError(`A run may have at most ${MOST_STEPS} steps.`);
      const path = `${outer.path} › ${index + 1} ${step.action.name}`;
      const identity = this.#finished.identify(step, outer.within, outer.scope);
      const earlier = this.#finished.recall(identity);
      const memo = earlier ?? (await this.#perform(step, { ...outer, path, identity }));
      if (earlier) this.#adopt(step, outer.scope, earlier);
      if (memo?.halt) throw new Halt(memo.halt);
    }
  }

  async #save(): Promise<void> {
    const unsaved = this.steps.slice(this.#saved).filter((step) => this.#finished.isNews(step));
    await saveSteps(this.#setting.sql, this.#setting.row.id, unsaved);
    this.#saved = this.steps.length;
  }

  /** Saves the last steps. A secret may have shown in earlier ones, before the step that knew it for one. */
  async close(): Promise<void> {
    if (this.#mask.size > this.#secretsAtStart) {
      if (this.hasCommitted) await maskSaved(this.#setting.sql, this.#setting.row.id, this.#mask);
      for (const step of this.steps) {
        const { remarks, before, after } = step;
        Object.assign(step, this.#mask.again({ remarks, before, after }));
      }
    }
    await this.#save();
  }

  /** Takes back all that is not committed, but keeps the steps for the history. */
  undo(): void {
    for (const step of this.steps.slice(this.#saved)) {
      if (step.state === 'done') Object.assign(step, { state: 'undone', memo: null });
    }
    this.written = this.#committedWrite;
  }

  async #commit(): Promise<void> {
    await this.#save();
    await this.#setting.sql.query('COMMIT AND CHAIN');
    this.hasCommitted = true;
    this.#committedWrite = this.written;
  }

  async #perform(step: Step, place: StepPlace): Promise<Memo | null> {
    const { path, identity, scope } = place;
    const started = performance.now();
    const before = variablesOf(scope);
    const [remarks, calls]: [string[], Call[]] = [[], []];
    const memo: Memo = { result: null, when: step.when?.source };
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
        identity,
        action: step.action.name,
        acts: step.action.acts,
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
      if (step.action.acts) this.#finished.requireNoneAhead();
      const context = this.#contextFor(step, place, memo, remarks, () => (wentOutside = true));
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

    const name = this.#adopt(step, scope, memo);
    if (name && step.store?.namespace === 'vars' && !this.#finished.isDone(identity))
      await saveVar(this.#setting.sql, name, memo.result);
    record('done');
    if (wentOutside) await this.#commit();
    return memo;
  }

  /** Gives the name that the result is stored under. As in reading, its case does not matter. */
  #adopt({ store }: Step, scope: Scope, memo: Memo): string | null {
    for (const secret of memo.hidden ?? []) this.#mask.hide(secret);
    this.written = weightier(this.written, memo.written);
    this.response = memo.response ?? this.response;
    if (!store || memo.halt) return null;

    const values = (scope[store.namespace] ??= {}) as Scope;
    const name = keyLike(values, store.name) ?? store.name;
    values[name] = memo.result;
    return name;
  }

  #contextFor(
    { fingerprint }: Step,
    { path, identity, scope, depth, within }: StepPlace,
    memo: Memo,
    remarks: string[],
    onOutside: () => void,
  ): StepContext {
    const { tools, automation, sql, row, mail, isTest } = this.#setting;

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
    const keyFor = (subject: string): string => {
      (memo.subjects ??= []).push(subject);
      return `${row.key}.${subject}.${this.#finished.countWrite(subject)}`;
    };

    return {
      scope,
      tools,
      automation,
      sql,
      mail,
      runKey: row.key,
      idempotencyKey: `${row.key}.${fingerprintOf(identity).slice(0, 10)}`,
      fingerprint,
      isTest,
      depth,
      outside,
      desk: deskForStep({
        desk: tools.desk,
        reader: this.#reader,
        sql,
        fingerprint,
        keyFor,
        outside,
        onWritten,
      }),
      runSteps: (steps, inner) =>
        this.runSteps(steps, {
          path: `${path} › ${inner.label}`,
          scope: inner.scope,
          depth: inner.depth ?? depth,
          within: fingerprintOf([within, inner.about]),
        }),
      remark: (text) => void remarks.push(text),
      hide: (secret) => {
        this.#mask.hide(secret);
        (memo.hidden ??= []).push(secret);
      },
      respond: (response) => void (memo.response = response),
    };
  }
}

/** The first of the weightiest writes is the mail's outcome. */
function weightier(first: Written | null, later: Written | undefined): Written | null {
  const weight = ({ change, inOwnName }: Written): number =>
    ['note', 'time-entry', 'ticket'].indexOf(change.type) + (inOwnName ? 0 : 3);
  return later && (!first || weight(later) > weight(first)) ? later : first;
}

/** The namespaces that steps can change, and a macro's input. A step replaces a value, and never edits one. */
const variablesOf = (scope: Scope): Scope =>
  Object.fromEntries(
    ['input', 'custom', 'global', 'output', 'vars'].flatMap((name) => {
      const values = { ...(scope[name] as Scope | undefined) };
      return Object.keys(values).length > 0 ? [[name, values]] : [];
    }),
  );
