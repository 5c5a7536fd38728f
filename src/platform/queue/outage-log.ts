import { messageOf } from '../errors.ts';
import type { Log } from '../log.ts';

export interface OutageLog {
  broken(this: void, error: unknown): void;
  /** A job got through. A connection alone proves nothing: a full Redis still takes those. */
  working(): void;
}

/** One line when an outage starts and one when it ends, however many connections and jobs it hits. */
export function outageLog(backendName: string, log: Log): OutageLog {
  let down = false;
  return {
    broken(error) {
      if (!down) log.warn(`Cannot queue jobs in ${backendName}, and will keep trying: ${messageOf(error)}`);
      down = true;
    },
    working() {
      if (down) log.info(`Jobs are flowing through ${backendName} again.`);
      down = false;
    },
  };
}
