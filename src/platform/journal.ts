import { createHash } from 'node:crypto';
import { Outage, Refused } from './errors.ts';
import { onlyRow, toJson, type Session, type Sql } from './sql.ts';
import { MINUTE, SECOND } from './time.ts';

/** One write to a service that has no idempotency key. Its result is JSON, and never `null`. */
export interface Step<Result> {
  write(): Promise<Result>;
  /** The service's records that could be this write, oldest first, each as `write` would give it. */
  look(since: Date): Promise<Result[]>;
  /** Equal for steps whose records `look` cannot tell apart. No two of them are given the same record. */
  likeness?: unknown;
}

export interface Journal {
  /** Gives the step's result, and writes only if no earlier try has. The caller runs one try at a time. */
  once<Result>(key: string, name: string, step: Step<Result>): Promise<Result>;
  /** Whether anything has been, or may have been, written under this key. */
  hasBegun(key: string): Promise<boolean>;
}

export interface JournalOptions {
  /** Whether a write that threw this certainly did not happen. A `Refused` one never did. */
  neverHappened?: (error: unknown) => boolean;
  /** How long the service may go on with a write after we have stopped waiting for it. */
  settleMs?: number;
}

/** The service is up, but this work cannot be finished. Waiting for it would only keep other work back. */
export class Stuck extends Error {
  override name = 'Stuck';
}

interface Entry<Result> {
  result: Result | null;
  startedAt: Date;
  quietMs: number;
  /** How many tries have ended in doubt. */
  doubts: number;
}

const ENTRY = 'key = $1 AND step = $2';
const TRIED_NOW = `jsonb_build_object('triedAt', clock_timestamp())`;
const QUIET_MS = `(extract(epoch FROM clock_timestamp() - (context->>'triedAt')::timestamptz) * 1000)::float8`;
const DOUBTS = `coalesce((context->>'doubts')::int, 0)`;

const BEGIN = `
  INSERT INTO journal_entry (key, step, context)
  VALUES ($1, $2, ${TRIED_NOW} || jsonb_build_object('likeness', $3::text))
  ON CONFLICT DO NOTHING RETURNING key`;
const READ = `SELECT result, started_at, ${QUIET_MS} AS quiet_ms, ${DOUBTS} AS doubts FROM journal_entry WHERE ${ENTRY}`;
const TOUCH = `UPDATE journal_entry SET context = context || ${TRIED_NOW} WHERE ${ENTRY}`;
const DOUBT = `
  UPDATE journal_entry SET context = context || ${TRIED_NOW} || jsonb_build_object('doubts', ${DOUBTS} + 1)
  WHERE ${ENTRY}`;
const SETTLE = `UPDATE journal_entry SET context = context || jsonb_build_object('triedAt', started_at - interval '1 year') WHERE ${ENTRY}`;
const COUNT_ANEW = `UPDATE journal_entry SET context = context - 'doubts' WHERE ${ENTRY}`;
const FINISH = `UPDATE journal_entry SET result = $3 WHERE ${ENTRY}`;
const FORGET = `DELETE FROM journal_entry WHERE ${ENTRY} AND result IS NULL`;

/** Other steps that may own record $4, or do. */
const RIVALS = `
  SELECT count(*) FILTER (WHERE result = $4::jsonb) > 0 AS taken,
    count(*) FILTER (WHERE result IS NULL AND ${QUIET_MS} < $5) > 0 AS busy
  FROM journal_entry WHERE context->>'likeness' = $3 AND NOT (${ENTRY})`;

const LOOK_AGAIN_MS = 30 * SECOND;
const MOST_DOUBTS = 5;

/** `database` must be the pool: an entry has to outlive the rollback of whatever asked for the write. */
export function openJournal(database: Session, options: JournalOptions = {}): Journal {
  const { neverHappened = () => false, settleMs = 3 * MINUTE } = options;

  async function write<Result>(id: string[], step: Step<Result>, doubts = 0): Promise<Result> {
    const result = await step.write().catch(async (error: unknown) => {
      if (error instanceof Refused) await database.query(FORGET, id);
      // A wait between two tries, such as for room to upload, must not lose the count of them.
      else if (neverHappened(error)) await database.query(doubts > 0 ? SETTLE : FORGET, id);
      else await database.query(DOUBT, id);
      throw error;
    });
    await database.query(FINISH, [...id, toJson(result)]);
    return result;
  }

  const claim = <Result>(id: string[], likeness: string, records: Result[]): Promise<Result | null> =>
    database.transaction(async (sql) => {
      await sql.query('SELECT pg_advisory_xact_lock(hashtextextended($1, 0))', [likeness]);
      for (const record of records) {
        const { taken, busy } = onlyRow(
          await sql.query<{ taken: boolean; busy: boolean }>(RIVALS, [
            ...id,
            likeness,
            toJson(record),
            settleMs,
          ]),
        );
        if (taken) continue;
        if (busy) throw stillInDoubt(settleMs);
        await sql.query(FINISH, [...id, toJson(record)]);
        return record;
      }
      return null;
    });

  return {
    hasBegun: async (key) =>
      (await database.query('SELECT 1 FROM journal_entry WHERE key = $1', [key])).length > 0,

    async once<Result>(key: string, name: string, step: Step<Result>) {
      const id = [key, name];
      const likeness = digest(step.likeness ?? id);
      if ((await database.query(BEGIN, [...id, likeness])).length > 0) return write(id, step);

      // The wait is measured before the look, so that a write cannot land unseen between the two.
      const { result, startedAt, quietMs, doubts } = onlyRow(await database.query<Entry<Result>>(READ, id));
      const found = result ?? (await claim(id, likeness, await step.look(startedAt).catch(cannotLook)));
      if (found !== null) return found;
      if (quietMs < settleMs) throw stillInDoubt(settleMs - quietMs);

      // The service has answered each look, so it is not down: it fails on this very write.
      if (doubts >= MOST_DOUBTS) {
        await database.query(COUNT_ANEW, id);
        throw new Stuck(`The desk answers, but has failed ${doubts} times to write the ${name}.`);
      }
      await database.query(TOUCH, id);
      return write(id, step, doubts);
    },
  };
}

/** A digest, so that the journal holds nobody's words. */
const digest = (value: unknown): string => createHash('sha256').update(toJson(value)).digest('base64url');

const stillInDoubt = (waitMs: number): Outage =>
  new Outage('A write got no answer and may still be under way. It will be looked for again.', {
    retryAfterMs: Math.ceil(Math.min(waitMs, LOOK_AGAIN_MS)),
  });

/** A refused look says nothing of the write, so it must not pass for the write's refusal. */
function cannotLook(error: unknown): never {
  if (!(error instanceof Refused)) throw error;
  throw new Outage(`A write got no answer, and looking for it was refused: ${error.message}`, {
    cause: error,
  });
}

/** Forgets each key whose steps all have results and began before `cutoff`. Gives the number of steps. */
export async function pruneJournal(sql: Sql, cutoff: Date): Promise<number> {
  const pruned = await sql.query<{ count: number }>(
    `WITH pruned AS (
       DELETE FROM journal_entry old WHERE started_at < $1 AND NOT EXISTS (
         SELECT FROM journal_entry WHERE key = old.key AND (result IS NULL OR started_at >= $1)
       ) RETURNING key
     ) SELECT count(*)::int FROM pruned`,
    [cutoff],
  );
  return onlyRow(pruned).count;
}
