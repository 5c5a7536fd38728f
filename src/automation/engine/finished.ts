import { UserError } from '../../platform/errors.ts';
import { digest } from '../../triage/digest.ts';
import type { Scope } from '../action.ts';
import type { Step } from '../definitions/steps.ts';
import type { FinishedStep, Memo, StepRecord } from './record.ts';

/**
 * The steps that earlier attempts of a run have finished. A step is known by what is written in it, and not
 * by its place, since the usual reason for another attempt is that its rule has been put right.
 */
export class Finished {
  readonly #steps: Map<string, FinishedStep>;
  /** Those that have written or sent something, and that this attempt has yet to come by. */
  readonly #ahead: Set<FinishedStep>;
  readonly #met = new Map<string, number>();
  readonly #writes = new Map<string, number>();

  constructor(steps: FinishedStep[]) {
    this.#steps = new Map(steps.map((step) => [step.identity, step]));
    this.#ahead = new Set(steps.filter(({ acts, state }) => acts && state === 'done'));
    for (const subject of steps.flatMap(({ memo }) => memo?.subjects ?? [])) this.countWrite(subject);
  }

  /** `within` stands for the rule, loop items and macro calls around the step. Steps that are alike are counted. */
  identify({ fingerprint, when }: Step, within: string, scope: Scope): string {
    const likeness = digest(within, fingerprint);
    const count = (this.#met.get(likeness) ?? 0) + 1;
    const identity = `${likeness}.${count}`;

    // With another condition, which fails, it is not the step that was done. That one may be further on.
    const memo = this.#steps.get(identity)?.memo;
    if (memo && when && when.source !== memo.when && !when(scope)) return `${identity}.other`;
    this.#met.set(likeness, count);
    return identity;
  }

  /** Gives a write's number among the run's writes about that subject. One that was left half done gets its own again. */
  countWrite(subject: string): number {
    const count = (this.#writes.get(subject) ?? 0) + 1;
    this.#writes.set(subject, count);
    return count;
  }

  /** What the step came to, if that is to stand in for it. */
  recall(identity: string): Memo | null {
    const step = this.#steps.get(identity);
    if (step) this.#ahead.delete(step);
    return step?.memo ?? null;
  }

  isDone(identity: string): boolean {
    return this.#steps.get(identity)?.state === 'done';
  }

  /** Whether the history has yet to say this of the step. */
  isNews({ identity, state }: StepRecord): boolean {
    return state === 'failed' || !(this.isDone(identity) || this.#steps.get(identity)?.state === state);
  }

  /** Before anything new is written or sent. It could be a finished step in other words, and be done twice. */
  requireNoneAhead(): void {
    const [missed] = this.#ahead;
    if (!missed) return;
    throw new UserError(
      `The finished step "${missed.path}" has been changed, moved or removed since. To go on, put it back as it was. ` +
        'Or start afresh with a forced replay, which repeats what has been done.',
    );
  }
}
