import { setTimeout as sleep } from 'node:timers/promises';
import type { Database } from '../../../platform/database.ts';
import type { Session } from '../../../platform/sql.ts';
import { NotSent } from './errors.ts';

export type InSlot = <T>(name: string, slots: number, work: (session: Session) => Promise<T>) => Promise<T>;

/** Lets no more than `slots` pieces of work of one name run at once, in all processes together. */
export function slotsIn(database: Database, patienceMs: number): InSlot {
  // Those that this process holds or is trying, so that waiting for them costs the database nothing.
  const taken = new Set<string>();

  async function tryLock<T>(lock: string, work: (session: Session) => Promise<T>) {
    taken.add(lock);
    try {
      // Settled, because an error thrown through the lock would cost it its connection.
      return await database.exclusively(lock, (session) => Promise.allSettled([work(session)]));
    } finally {
      taken.delete(lock);
    }
  }

  return async (name, slots, work) => {
    const deadline = performance.now() + patienceMs;
    do {
      for (let slot = 0; slot < slots; slot++) {
        const lock = `autotask ${name} ${slot}`;
        const [result] = (taken.has(lock) ? null : await tryLock(lock, work)) ?? [];
        if (result?.status === 'fulfilled') return result.value;
        if (result) throw result.reason;
      }
      await sleep(10 + Math.random() * 40);
    } while (performance.now() < deadline);
    throw new NotSent(`Earlier calls to Autotask (${name}) are still waiting for their answers.`);
  };
}
