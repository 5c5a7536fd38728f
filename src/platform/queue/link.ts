import type { BackendFactory, QueueBaseOptions } from 'bullmq';
import type { Finding } from '../finding.ts';
import { backoff, pause, SECOND } from '../time.ts';

/** Where BullMQ keeps the jobs. */
export interface Backend {
  /** Says where, without any password. */
  readonly name: string;
  /** Aborting `life` cuts every connection of the link, and a link that breaks aborts it with the error. */
  connect(life: AbortController): Promise<Link>;
  explain(error: unknown): Finding;
}

/** What a BullMQ queue or worker needs to reach the backend. */
export interface Link {
  options: QueueBaseOptions;
  factory: BackendFactory;
}

/** A backend that says nothing for this long is taken to be down. */
export const PATIENCE = 5 * SECOND;

/**
 * Runs `use` on one link after another until `stopped`, and reports why each broke. A link is never
 * mended: after some errors BullMQ spins without a pause, and it remembers a failed start for good.
 */
export async function stayLinked(
  backend: Backend,
  stopped: AbortSignal,
  use: (link: Link, life: AbortController) => Promise<void>,
  onBroken: (error: unknown) => void,
): Promise<void> {
  for (let failures = 1; !stopped.aborted; failures++) {
    const life = new AbortController();
    const giveUp = (): void => life.abort();
    stopped.addEventListener('abort', giveUp);
    try {
      const link = await backend.connect(life).finally(() => stopped.removeEventListener('abort', giveUp));
      life.signal.throwIfAborted();
      failures = 0;
      await use(link, life);
    } catch (error) {
      life.abort(error);
    }
    life.abort();
    if (!stopped.aborted) onBroken(life.signal.reason);
    await pause(backoff(failures, 2 * SECOND) / 2, stopped);
  }
}

/** Returns when the first of the signals aborts. */
export function untilAborted(...signals: AbortSignal[]): Promise<void> {
  return new Promise((resolve) => {
    const done = (): void => {
      for (const signal of signals) signal.removeEventListener('abort', done);
      resolve();
    };
    for (const signal of signals) signal.addEventListener('abort', done);
    if (signals.some((signal) => signal.aborted)) done();
  });
}

/** Breaks the link if `work` fails or takes too long. */
export async function onLink<T>(
  life: AbortController,
  work: Promise<T>,
  limitMs: number = PATIENCE,
): Promise<T> {
  let timer;
  const overdue = new Promise<never>((_, reject) => {
    timer = setTimeout(() => reject(new Error(`No answer within ${limitMs / SECOND} s`)), limitMs);
  });
  try {
    return await Promise.race([work, overdue]);
  } catch (error) {
    life.abort(error);
    throw life.signal.reason;
  } finally {
    clearTimeout(timer);
  }
}
