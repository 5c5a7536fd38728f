import { fromNameOf } from '../notify/brand.ts';
import { Courier, noticesAreDue } from '../notify/courier.ts';
import { openTransport } from '../notify/open-transport.ts';
import { messageOf } from '../platform/errors.ts';
import type { JobQueue } from '../platform/queue.ts';
import { withFallback } from '../platform/queue/fallback.ts';
import { pause, SECOND } from '../platform/time.ts';
import { withDefinitions } from './definitions.ts';
import {
  MAIL_QUEUE,
  mailJob,
  NOTICE_QUEUE,
  RUN_QUEUE,
  runJob,
  wakeCourier,
  wakeMailbox,
  wakeRun,
} from './jobs.ts';
import { keepDeliveringReports } from './report-worker.ts';
import { resumeHeld } from './resume-held.ts';
import { executeRun, fireTasks, runsDue, wakeInOrder } from './runs.ts';
import type { Services } from './services.ts';
import { takeTurn } from './turn.ts';
import { mailboxesDue } from './waiting.ts';

export interface Workers {
  /** Finishes the mail and notice in hand. The rest waits in the database. */
  stop(): Promise<void>;
}

const MAILBOXES_AT_ONCE = 8;
const RUNS_AT_ONCE = 4;
const SWEEP_EVERY = 2 * SECOND;

/** Only the daemon lets rate-limited mail go on: a command must not do more than it was asked to. */
export async function startWorkers(given: Services, { daemon }: { daemon: boolean }): Promise<Workers> {
  // The locks are in the database, so turns can be taken safely while the queue is down.
  const services = { ...given, queue: withFallback(given.queue, given.log) };
  const { queue, readers } = services;
  const stopping = new AbortController();
  readers.warmUp();

  const mailWorker = await queue.work(
    MAIL_QUEUE,
    async (data) => {
      const job = mailJob.parse(data);
      const current = await withDefinitions(services);
      const mailbox = current.config.mailboxes.find(({ name }) => name === job.mailbox);
      if (mailbox) await takeTurn(current, mailbox, stopping.signal);
    },
    { concurrency: MAILBOXES_AT_ONCE },
  );
  const noticeWorker = await startNoticeWorker(services, stopping.signal);
  const runWorker = daemon ? await startRunWorker(services, stopping.signal) : null;
  const reporting = daemon ? keepDeliveringReports(services, stopping.signal) : null;
  const sweeping = keepSweeping(services, daemon, stopping.signal);

  return {
    async stop() {
      stopping.abort();
      await Promise.all([sweeping, reporting, mailWorker.close(), noticeWorker?.stop(), runWorker?.close()]);
    },
  };
}

function startRunWorker(services: Services, stopping: AbortSignal): ReturnType<JobQueue['work']> {
  const execute = async (data: unknown): Promise<void> => {
    if (stopping.aborted) return;
    const report = await executeRun(await withDefinitions(services), runJob.parse(data).runId);
    // The next run of its definition has been waiting for this one.
    if (report) await wakeInOrder(services, report.name);
  };
  return services.queue.work(RUN_QUEUE, execute, { concurrency: RUNS_AT_ONCE });
}

async function startNoticeWorker(services: Services, stopping: AbortSignal): Promise<Workers | null> {
  const { config, database, queue, log } = services;
  if (!config.notices) return null;
  const { via, perMinute } = config.notices;
  const connection = config.connections[via];
  const transport = await openTransport(connection);
  const courier = new Courier(
    database,
    { transport, perMinute: connection?.type === 'folder' ? null : perMinute },
    log,
  );

  const deliver = async (): Promise<void> => {
    const fromName = fromNameOf((await withDefinitions(services)).config);
    if ((await courier.round(stopping, fromName)) > 0 && (await noticesAreDue(database)))
      await wakeCourier(queue);
  };
  const worker = await queue.work(NOTICE_QUEUE, deliver, { concurrency: 1 });
  return { stop: () => worker.close().finally(() => transport.close()) };
}

/** Adds a job for whatever is due, and so makes good any that the queue has lost. */
async function keepSweeping(services: Services, daemon: boolean, stopping: AbortSignal): Promise<void> {
  const { config, database, queue, log } = services;
  let failing = false;

  while (!stopping.aborted) {
    try {
      const current = await withDefinitions(services);
      const names = current.config.mailboxes.map(({ name }) => name);
      if (daemon) await resumeHeld(current);
      for (const mailbox of await mailboxesDue(database, names)) await wakeMailbox(queue, { mailbox });
      if (daemon) await fireTasks(current);
      for (const id of daemon ? await runsDue(database) : []) await wakeRun(queue, id);
      if (config.notices && (await noticesAreDue(database))) await wakeCourier(queue);
      failing = false;
    } catch (error) {
      if (!failing) log.warn(`Cannot look for waiting mail: ${messageOf(error)}`);
      failing = true;
    }
    await pause(SWEEP_EVERY, stopping);
  }
}
