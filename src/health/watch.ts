import { messageOf } from '../platform/errors.ts';
import { pause } from '../platform/time.ts';
import { carryAlarms } from './alarm-courier.ts';
import { checkAlarms } from './check-alarms.ts';
import { markListening } from './listening.ts';
import type { Needs } from './needs.ts';
import { addUpOutcomes } from './tally.ts';
import { callWebhook } from './webhook.ts';

/**
 * Runs in every daemon process, so that any one that lives can tell of those that do not.
 * `current` gives the mailboxes and templates as they are now.
 */
export async function keepWatch(
  needs: Needs,
  { listening, current = () => needs }: { listening: boolean; current?: () => Needs },
  stopping: AbortSignal,
): Promise<void> {
  const { config, database, log } = needs;

  async function repeat(what: string, step: () => Promise<void>): Promise<void> {
    let failing = false;
    while (!stopping.aborted) {
      try {
        await step();
        failing = false;
      } catch (error) {
        if (!failing) log.warn(`Cannot ${what}: ${messageOf(error)}`);
        failing = true;
      }
      await pause(config.alarms.checkEvery, stopping);
    }
  }

  // Each on its own, so that a transport or webhook that hangs holds up nothing else.
  await Promise.all([
    repeat('check for alarms', async () => {
      if (listening) await markListening(database, current().config);
      await checkAlarms(current());
    }),
    repeat('send alarms', () => carryAlarms(current(), stopping)),
    repeat('call the webhook', () => callWebhook(current(), stopping)),
    repeat('count outcomes', () => addUpOutcomes(database)),
  ]);
}
