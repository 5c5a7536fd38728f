import type { Log } from '../../../platform/log.ts';
import { HOUR } from '../../../platform/time.ts';

/** What this tenant has refused lately, so that finding it out does not cost a call each time. */
export interface Quirks {
  has(quirk: string): boolean;
  learn(quirk: string, explanation: string): void;
}

/** Short enough that a setting changed in Autotask takes effect without a restart. */
const REMEMBER_MS = HOUR;

export function rememberQuirks(log: Log): Quirks {
  const learntAt = new Map<string, number>();
  return {
    has: (quirk) => Date.now() - (learntAt.get(quirk) ?? -Infinity) < REMEMBER_MS,
    learn(quirk, explanation) {
      log[learntAt.has(quirk) ? 'debug' : 'warn'](explanation);
      learntAt.set(quirk, Date.now());
    },
  };
}
