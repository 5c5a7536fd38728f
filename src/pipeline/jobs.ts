import { z } from 'zod';
import type { JobQueue } from '../platform/queue.ts';

// A job only wakes a worker; what there is to do is in the database. So one that cannot be added
// is no loss: the queue has logged why, and the next sweep adds it again.

export const MAIL_QUEUE = 'mail';
export const NOTICE_QUEUE = 'notices';
export const RUN_QUEUE = 'runs';

export const mailJob = z.object({ mailbox: z.string(), mailIds: z.array(z.number()).default([]) });

export async function wakeMailbox(
  queue: JobQueue,
  job: z.input<typeof mailJob>,
  delayMs?: number,
): Promise<void> {
  await queue.add(MAIL_QUEUE, job, { delayMs }).catch(() => undefined);
}

export const runJob = z.object({ runId: z.number() });

export async function wakeRun(queue: JobQueue, runId: number): Promise<void> {
  await queue.add(RUN_QUEUE, { runId }).catch(() => undefined);
}

export async function wakeCourier(queue: JobQueue): Promise<void> {
  await queue.add(NOTICE_QUEUE, {}).catch(() => undefined);
}
