import { startIntake, type Intake } from '../intake/intake.ts';
import { receive } from '../pipeline/receive.ts';
import type { Services } from '../pipeline/services.ts';
import { startWorkers } from '../pipeline/workers.ts';
import { HOUR, pause, SECOND } from '../platform/time.ts';
import type { Role } from './roles.ts';

export interface Daemon {
  ports: Intake['ports'];
  stop(): Promise<void>;
}

const PATIENCE_WITH_SOURCES = 15 * SECOND;

/** Resolves once mail that is sent from now on will be taken, or sooner if `stopping`. */
export async function startDaemon(
  services: Services,
  roles: readonly Role[],
  stopping: AbortSignal,
): Promise<Daemon> {
  const intake = roles.includes('intake')
    ? await startIntake(services, (mails) => receive(services, mails))
    : null;
  const workers = roles.includes('worker')
    ? await startWorkers(services, { daemon: true }).catch(async (error: unknown) => {
        await intake?.stop();
        throw error;
      })
    : null;

  const settled = new AbortController();
  void Promise.resolve(intake?.settled).then(() => settled.abort());
  await pause(PATIENCE_WITH_SOURCES, AbortSignal.any([settled.signal, stopping]));

  // A process whose roles give it nothing to do must still wait to be stopped.
  const keepAlive = setInterval(() => undefined, HOUR);

  return {
    ports: intake?.ports ?? new Map<string, number>(),
    async stop() {
      clearInterval(keepAlive);
      await Promise.all([intake?.stop(), workers?.stop()]);
    },
  };
}
