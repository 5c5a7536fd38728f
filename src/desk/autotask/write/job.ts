import type { AutotaskConnection } from '../../../config/connections/autotask.ts';
import type { Database } from '../../../platform/database.ts';
import { Refused } from '../../../platform/errors.ts';
import type { Journal } from '../../../platform/journal.ts';
import type { Applied } from '../../change.ts';
import { DeskRefusal } from '../../refusal.ts';
import type { Api } from '../api/api.ts';
import type { Reference } from '../read/reference.ts';
import type { Quirks } from './quirks.ts';

/** One change on its way to Autotask. Its parts fill in what they learn. */
export interface Job {
  readonly api: Api;
  readonly reference: Reference;
  readonly connection: AutotaskConnection;
  readonly timezone: string;
  readonly quirks: Quirks;
  readonly database: Database;
  readonly journal: Journal;
  readonly key: string;
  readonly warnings: NonNullable<Applied['warnings']>;
  /** What is written to, with the view as it now is. A new ticket has neither until it is created. */
  targetId: number | null;
  view: Applied | null;
  contactId: number | null;
  problemId: number | null;
}

export interface Part {
  /** In plain words, such as "the note". A part that only reads has `null`. */
  what: string | null;
  /** Rejects if the part cannot succeed. No part is run until all are ready. */
  ready?: Promise<unknown>;
  /** Gives `false` if it wrote nothing after all. */
  run(): Promise<boolean | void>;
}

/** Checks every part, then runs each in turn. A refusal is thrown as a `DeskRefusal`. */
export async function runParts(job: Job, parts: Part[]): Promise<Applied> {
  const written: Part[] = [];
  const waiting = [...parts];
  try {
    await checkAll(job, parts);
    for (const part of parts) {
      if ((await part.run()) !== false) written.push(part);
      waiting.shift();
    }
  } catch (error) {
    if (!(error instanceof Refused)) throw error;
    const progress = {
      written: written.flatMap((part) => part.what ?? []),
      unwritten: waiting.flatMap((part) => part.what ?? []),
      target: written.length > 0 ? appliedBy(job) : null,
    };
    throw new DeskRefusal(error.message, progress, { cause: error });
  }
  return appliedBy(job) ?? noTarget();
}

async function checkAll({ journal, key }: Job, parts: Part[]): Promise<void> {
  const checks = await Promise.allSettled(parts.map((part) => part.ready ?? Promise.resolve()));
  for (const check of checks) {
    if (check.status === 'fulfilled') continue;
    // If a list has changed since an earlier try, what that try wrote must still be accounted for.
    if (!(check.reason instanceof Refused && (await journal.hasBegun(key)))) throw check.reason;
  }
}

const appliedBy = ({ view, warnings }: Job): Applied | null =>
  view && warnings.length > 0 ? { ...view, warnings } : view;

export const targetIdOf = (job: Job): number => job.targetId ?? noTarget();

function noTarget(): never {
  throw new Error('The ticket has not been created yet.');
}
