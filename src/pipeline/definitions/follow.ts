import { messageOf } from '../../platform/errors.ts';
import { pause, SECOND } from '../../platform/time.ts';
import { withDefinitions } from '../definitions.ts';
import type { Services } from '../services.ts';

const LOOK_EVERY = 2 * SECOND;

/** Hands on a new snapshot after each change. While the database is away, the last one holds. */
export async function followDefinitions(
  services: Services,
  stopping: AbortSignal,
  onChange: (changed: Services) => Promise<void>,
): Promise<void> {
  let known = services;
  let failing = false;

  while (!stopping.aborted) {
    try {
      const current = await withDefinitions(services);
      if (current.config !== known.config || current.templates !== known.templates) await onChange(current);
      known = current;
      failing = false;
    } catch (error) {
      if (!failing) services.log.warn(`Cannot look for changed settings: ${messageOf(error)}`);
      failing = true;
    }
    await pause(LOOK_EVERY, stopping);
  }
}
