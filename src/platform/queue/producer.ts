import { Queue, type IQueueBackend } from 'bullmq';
import { messageOf, Outage } from '../errors.ts';
import { onLink, stayLinked, untilAborted, type Backend, type Link } from './link.ts';
import type { OutageLog } from './outage-log.ts';

export interface Producer {
  add(queue: string, data: object, delayMs?: number): Promise<void>;
  close(): Promise<void>;
}

type AnyQueue = Queue<object, void, string, object, void, string, IQueueBackend>;

interface Line {
  life: AbortController;
  queue(name: string): AnyQueue;
}

const ONE_SHOT = { attempts: 1, removeOnComplete: true, removeOnFail: true };

/** Adds jobs while it has a link, and refuses them at once while it has none. */
export function startProducer(backend: Backend, outages: OutageLog): Producer {
  const stopped = new AbortController();
  let line: Line | undefined;
  let lastError: unknown = new Error('The queue is closed');
  let endFirstTry = (): void => undefined;
  const firstTry = new Promise<void>((resolve) => (endFirstTry = resolve));

  async function use(link: Link, life: AbortController): Promise<void> {
    const queues = new Map<string, AnyQueue>();
    line = { life, queue: (name) => queues.get(name) ?? open(name) };
    endFirstTry();
    await untilAborted(life.signal, stopped.signal);
    line = undefined;

    function open(name: string): AnyQueue {
      const options = { ...link.options, defaultJobOptions: ONE_SHOT, streams: { events: { maxLen: 100 } } };
      const queue: AnyQueue = new Queue(name, options, link.factory);
      queues.set(
        name,
        queue.on('error', (error) => life.abort(error)),
      );
      return queue;
    }
  }

  const linked = stayLinked(backend, stopped.signal, use, (error) => {
    lastError = error;
    outages.broken(error);
    endFirstTry();
  }).finally(endFirstTry);

  return {
    async add(name, data, delayMs) {
      await firstTry;
      try {
        if (!line) throw lastError;
        await onLink(line.life, line.queue(name).add(name, data, { delay: delayMs }));
        outages.working();
      } catch (error) {
        throw new Outage(`Cannot queue a job in ${backend.name}: ${messageOf(error)}`, { cause: error });
      }
    },

    close() {
      stopped.abort();
      return linked;
    },
  };
}
