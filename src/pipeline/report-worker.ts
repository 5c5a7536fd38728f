import { messageOf } from '../platform/errors.ts';
import { pause, SECOND } from '../platform/time.ts';
import { withDefinitions } from './definitions.ts';
import type { Services } from './services.ts';

const LOOK_EVERY = 2 * SECOND;

/** It runs beside the sweep, since a large report takes a while to make. */
export async function keepDeliveringReports(services: Services, stopping: AbortSignal): Promise<void> {
  const [{ deliverNext }, { fireReports }] = await Promise.all([
    import('../reports/deliver.ts'),
    import('../reports/schedule.ts'),
  ]);
  let failing = false;

  while (!stopping.aborted) {
    try {
      const current = await withDefinitions(services);
      await fireReports(current);
      const found = await deliverNext(current);
      failing = false;
      if (found) continue;
    } catch (error) {
      if (!failing) services.log.warn(`Cannot look for reports that are due: ${messageOf(error)}`);
      failing = true;
    }
    await pause(LOOK_EVERY, stopping);
  }
}
