import { audit } from '../platform/audit.ts';
import type { Database } from '../platform/database.ts';
import { messageOf, Outage, Refused } from '../platform/errors.ts';
import type { Log } from '../platform/log.ts';
import { onlyRow, type Session, type Sql } from '../platform/sql.ts';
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

type Waiting = Notice & {
  id: number;
  attempts: number;
  createdAt: Date;
  fileIds: string[] | null;
  mostAttempts: number | null;
  deliveryId: number | null;
  report: string | null;
};

const BATCH = 50;

const DUE = `
  SELECT id, message_id, sender, recipient, subject, text, html, headers, attempts, created_at, file_ids,
    most_attempts, delivery_id, (SELECT report FROM report_delivery WHERE id = delivery_id)
  FROM notice WHERE state = 'waiting' AND due_at <= now() ORDER BY due_at, id LIMIT $1`;

/** A quick bounce may have been recorded already. */
const MARK_SENT = `
  UPDATE notice SET state = 'sent', sent_at = now(), attempts = attempts + 1, last_error = NULL
  WHERE id = $1 AND state = 'waiting'`;

const GIVE_UP = `UPDATE notice SET state = 'failed', attempts = attempts + 1, last_error = $2 WHERE id = $1`;

const POSTPONE = `
  UPDATE notice SET attempts = attempts + 1, last_error = $2, due_at = now() + $3 * interval '1 ms' WHERE id = $1`;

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
    sql: Session,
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

    await this.#markSent(sql, notice, stops);
    this.#failing.clear();
    return true;
  }

  /** Keeps the lock and insists, or a database that refuses writes would have the notice sent at every sweep. */
  async #markSent(sql: Session, notice: Waiting, stops: AbortSignal[]): Promise<void> {
    const { id } = notice;
    for (let tries = 0; ; tries++) {
      try {
        await record(sql, notice, { action: 'report.sent' }, MARK_SENT, [id]);
        return;
      } catch (error) {
        if (stops.some(({ aborted }) => aborted)) throw error;
        if (tries === 0)
          this.#log.warn({ notice: id }, `Cannot record a sent notice yet: ${messageOf(error)}`);
        await pause(SECOND / 2);
      }
    }
  }

  async #giveUp(sql: Session, notice: Waiting, error: unknown): Promise<true> {
    const { id, recipient } = notice;
    const problem = messageOf(error);
    this.#log.warn(
      { notice: id, to: recipient },
      `A notice was ${error instanceof Refused ? 'refused' : 'given up'}: ${problem}`,
    );
    await record(sql, notice, { action: 'report.failed', problem }, GIVE_UP, [id, problem]);
    return true;
  }

  async #postpone(sql: Session, notice: Waiting, error: unknown): Promise<false> {
    const { id, recipient, attempts, mostAttempts } = notice;
    const problem = messageOf(error);
    const asked = error instanceof Outage ? error.retryAfterMs : undefined;
    this.#restUntil = Date.now() + (asked ?? backoff(this.#failing.add(id).size, 30 * SECOND));
    if (mostAttempts !== null && attempts + 1 >= mostAttempts) {
      await this.#giveUp(sql, notice, error);
      return false;
    }

    this.#log.warn({ notice: id, to: recipient }, `A notice will be tried again: ${problem}`);
    // Tries that are few lie minutes apart, so that they outlast a server's restart or its greylisting.
    const wait = mostAttempts === null ? backoff(attempts + 1, 5 * MINUTE) : (attempts + 1) * 5 * MINUTE;
    await record(sql, notice, { action: 'report.postponed', problem }, POSTPONE, [
      id,
      problem,
      asked ?? wait,
    ]);
    return false;
  }
}

/** Writes down how a try ended. For a report's mail, an entry in the audit log stands or falls with it. */
async function record(
  session: Session,
  { report, deliveryId, recipient }: Waiting,
  { action, problem }: { action: string; problem?: string },
  statement: string,
  values: unknown[],
): Promise<unknown> {
  if (report === null) return session.query(statement, values);
  return session.transaction(async (sql) => {
    await sql.query(statement, values);
    const detail = `delivery ${deliveryId}, to ${recipient}${problem ? `: ${problem}` : ''}`;
    await audit(sql, { actor: 'outbox', action, subject: `report ${report}`, detail });
  });
}

export async function noticesAreDue(sql: Sql): Promise<boolean> {
  return (
    (await sql.query(`SELECT FROM notice WHERE state = 'waiting' AND due_at <= now() LIMIT 1`)).length > 0
  );
}
