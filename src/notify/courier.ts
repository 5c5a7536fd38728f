import type { Database } from '../platform/database.ts';
import { messageOf, Outage, Refused } from '../platform/errors.ts';
import type { Log } from '../platform/log.ts';
import { onlyRow, type Sql } from '../platform/sql.ts';
import { backoff, MINUTE, pause, SECOND } from '../platform/time.ts';
import { loadFiles } from './files.ts';
import { toMime } from './mime.ts';
import type { Transport } from './transport.ts';
import type { Notice } from './write-notice.ts';

export interface CourierSettings {
  transport: Transport;
  /** `null` for no pacing. */
  perMinute: number | null;
}

type Waiting = Notice & { id: number; attempts: number; createdAt: Date; fileIds: string[] | null };

const BATCH = 50;

const DUE = `
  SELECT id, message_id, sender, recipient, subject, text, html, headers, attempts, created_at, file_ids
  FROM notice WHERE state = 'waiting' AND due_at <= now() ORDER BY due_at, id LIMIT $1`;

/** A quick bounce may have been recorded already. */
const MARK_SENT = `
  UPDATE notice SET state = 'sent', sent_at = now(), attempts = attempts + 1, last_error = NULL
  WHERE id = $1 AND state = 'waiting'`;

/** Carries notices from the outbox to the transport. One courier at a time is at work, across processes. */
export class Courier {
  readonly #database: Database;
  readonly #settings: CourierSettings;
  readonly #log: Log;
  /** The notices that have failed since the last success. Several mean that the transport is down. */
  readonly #failing = new Set<number>();
  #restUntil = 0;

  constructor(database: Database, settings: CourierSettings, log: Log) {
    this.#database = database;
    this.#settings = settings;
    this.#log = log;
  }

  /** Sends a batch of what is due, as far as the pace allows. Gives how many it dealt with. */
  async round(stopping: AbortSignal, fromName?: string): Promise<number> {
    if (Date.now() < this.#restUntil) return 0;

    const count = await this.#database.exclusively('outbox', async (sql, lost) => {
      let done = 0;
      for (const notice of await sql.query<Waiting>(DUE, [await this.#room(sql)])) {
        if (
          stopping.aborted ||
          lost.aborted ||
          !(await this.#deliver(sql, notice, fromName, [stopping, lost]))
        )
          break;
        done++;
      }
      return done;
    });
    return count ?? 0;
  }

  async #room(sql: Sql): Promise<number> {
    const { perMinute } = this.#settings;
    if (perMinute === null) return BATCH;
    const rows = await sql.query<{ count: number }>(
      `SELECT count(*)::int FROM notice WHERE sent_at > now() - interval '1 minute'`,
    );
    return Math.max(0, Math.min(BATCH, perMinute - onlyRow(rows).count));
  }

  /** Gives `false` if the transport needs a rest. */
  async #deliver(
    sql: Sql,
    notice: Waiting,
    fromName: string | undefined,
    stops: AbortSignal[],
  ): Promise<boolean> {
    const { transport } = this.#settings;
    const { id, messageId, sender, recipient } = notice;
    const files = await loadFiles(sql, notice.fileIds);
    try {
      const key = `${String(id).padStart(8, '0')}-${messageId.slice(4, 12)}`;
      await transport.send({
        key,
        from: sender,
        to: recipient,
        mime: await toMime({ ...notice, files }, fromName),
      });
    } catch (error) {
      return error instanceof Refused ? this.#giveUp(sql, notice, error) : this.#postpone(sql, notice, error);
    }

    await this.#markSent(sql, id, stops);
    this.#failing.clear();
    return true;
  }

  /** Keeps the lock and insists, or a database that refuses writes would have the notice sent at every sweep. */
  async #markSent(sql: Sql, id: number, stops: AbortSignal[]): Promise<void> {
    for (let tries = 0; ; tries++) {
      try {
        await sql.query(MARK_SENT, [id]);
        return;
      } catch (error) {
        if (stops.some(({ aborted }) => aborted)) throw error;
        if (tries === 0)
          this.#log.warn({ notice: id }, `Cannot record a sent notice yet: ${messageOf(error)}`);
        await pause(SECOND / 2);
      }
    }
  }

  async #giveUp(sql: Sql, { id, recipient }: Waiting, error: Refused): Promise<true> {
    this.#log.warn({ notice: id, to: recipient }, `A notice was refused: ${messageOf(error)}`);
    await sql.query(
      `UPDATE notice SET state = 'failed', attempts = attempts + 1, last_error = $2 WHERE id = $1`,
      [id, messageOf(error)],
    );
    return true;
  }

  async #postpone(sql: Sql, { id, recipient, attempts }: Waiting, error: unknown): Promise<false> {
    this.#log.warn({ notice: id, to: recipient }, `A notice will be tried again: ${messageOf(error)}`);
    const asked = error instanceof Outage ? error.retryAfterMs : undefined;
    this.#restUntil = Date.now() + (asked ?? backoff(this.#failing.add(id).size, 30 * SECOND));
    await sql.query(
      `UPDATE notice SET attempts = attempts + 1, last_error = $2, due_at = now() + $3 * interval '1 ms' WHERE id = $1`,
      [id, messageOf(error), asked ?? backoff(attempts + 1, 5 * MINUTE)],
    );
    return false;
  }
}

export async function noticesAreDue(sql: Sql): Promise<boolean> {
  return (
    (await sql.query(`SELECT FROM notice WHERE state = 'waiting' AND due_at <= now() LIMIT 1`)).length > 0
  );
}
