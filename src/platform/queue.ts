import { Queue } from 'bullmq';
import type { Database } from './database.ts';
import { messageOf } from './errors.ts';
import { fine, type Finding } from './finding.ts';
import type { Log } from './log.ts';
import { startConsumer, type Consumer } from './queue/consumer.ts';
import { onLink, type Backend } from './queue/link.ts';
import { outageLog } from './queue/outage-log.ts';
import { postgresBackend } from './queue/postgres-backend.ts';
import { startProducer } from './queue/producer.ts';

/** Jobs are wake-up calls that carry ids. None is retried or kept, and any may be lost. */
export interface JobQueue {
  /** Rejects with an `Outage`, which is already logged, while the backend is down. */
  add(queue: string, data: object, options?: { delayMs?: number }): Promise<void>;
  work(
    queue: string,
    handle: (data: unknown) => Promise<void>,
    options: { concurrency: number },
  ): Promise<Consumer>;
  check(): Promise<Finding[]>;
  /** Also closes every consumer. */
  close(): Promise<void>;
}

/** `setting` is `database` or a Redis URL. A backend that is down is waited for, not an error. */
export async function openQueue(setting: string, database: Database, log: Log): Promise<JobQueue> {
  const backend = await backendFor(setting, database);
  const outages = outageLog(backend.name, log);
  const consumers: Consumer[] = [];
  const producer = startProducer(backend, outages);

  return {
    add: (queue, data, { delayMs } = {}) => producer.add(queue, data, delayMs),

    work(queue, handle, { concurrency }) {
      const consumer = startConsumer(backend, outages, {
        queue,
        concurrency,
        async handle(data) {
          try {
            await handle(data);
          } catch (error) {
            log.error({ queue, job: data }, `A job failed: ${messageOf(error)}`);
          }
        },
      });
      consumers.push(consumer);
      return Promise.resolve(consumer);
    },

    check: async () => [await tryOut(backend)],

    async close() {
      // Handlers may add jobs until they are done.
      await Promise.all(consumers.map((consumer) => consumer.close()));
      await producer.close();
    },
  };
}

async function backendFor(setting: string, database: Database): Promise<Backend> {
  if (setting === 'database') return postgresBackend(database.address);
  const { redisBackend } = await import('./queue/redis-backend.ts');
  return redisBackend(setting, database);
}

/** Adds a job that no worker takes, and removes it. */
async function tryOut(backend: Backend): Promise<Finding> {
  const life = new AbortController();
  try {
    const { options, factory } = await backend.connect(life);
    const queue = new Queue('check', options, factory).on('error', (error) => life.abort(error));
    const job = await onLink(life, queue.add('check', {}));
    await onLink(life, job.remove());
    return fine(`Can queue jobs in ${backend.name}`);
  } catch (error) {
    return backend.explain(error);
  } finally {
    life.abort();
  }
}
