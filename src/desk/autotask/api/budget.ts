import { onlyRow, type Session, type Sql } from '../../../platform/sql.ts';
import { NotSent } from './errors.ts';
import type { Meter } from './standing.ts';

export const USUAL_METER: Meter = { allowance: 10_000, used: 0 };

/** Past its allowance a tenant is suspended for every tool, so the last tenth is left to the others. */
const NEARLY_SPENT = 0.9;
/** In five minutes. One byte more blocks the tenant's uploads for the next five. */
const UPLOAD_BYTES = 10_000_000;
const WAIT = { retryAfterMs: 60_000 };

// A row covers a minute, so each window reaches one minute further back than Autotask's own.
const SPENT = `
  WITH expired AS (DELETE FROM service_usage WHERE service = 'autotask' AND minute < now() - interval '1 day')
  SELECT coalesce(sum(calls), 0)::int AS calls,
    coalesce(sum(bytes) FILTER (WHERE minute > now() - interval '6 minutes'), 0)::int AS bytes
  FROM service_usage WHERE service = 'autotask' AND minute > now() - interval '61 minutes'`;

const SPEND = `
  INSERT INTO service_usage AS spent (service, minute, calls, bytes)
  VALUES ('autotask', date_trunc('minute', now()), 1, $1)
  ON CONFLICT (service, minute) DO UPDATE SET calls = spent.calls + 1, bytes = spent.bytes + excluded.bytes
  RETURNING minute`;

const REFUND = `UPDATE service_usage SET bytes = bytes - $2 WHERE service = 'autotask' AND minute = $1`;

export const callsAllowed = ({ allowance }: Meter, share: number): number =>
  Math.max(1, Math.round(allowance * share));

export const isNearlySpent = ({ allowance, used }: Meter): boolean => used >= allowance * NEARLY_SPENT;

export function requireHeadroom(meter: Meter): void {
  if (!isNearlySpent(meter)) return;
  const usage = `${meter.used} of its ${meter.allowance} Autotask calls an hour`;
  throw new NotSent(`The tenant has used ${usage}. The rest are left to its other tools.`, WAIT);
}

/** Counts one call before it is made, or throws if it would be one too many. Gives the minute that it counts in. */
export function spend(session: Session, mostCalls: number, uploadBytes: number): Promise<Date> {
  return session.transaction(async (sql) => {
    await sql.query(`SELECT pg_advisory_xact_lock(hashtextextended('autotask usage', 0))`);
    const { calls, bytes } = onlyRow(await sql.query<{ calls: number; bytes: number }>(SPENT));
    if (calls >= mostCalls) {
      const spent = `Ticketpost has used its share of ${mostCalls} Autotask calls an hour.`;
      throw new NotSent(`${spent} Wait, or raise the connection's "share".`, WAIT);
    }
    // A file that is too large by itself would wait for ever, so Autotask is left to refuse it.
    if (uploadBytes > 0 && bytes > 0 && bytes + uploadBytes > UPLOAD_BYTES) {
      throw new NotSent('Autotask takes 10 MB of files in five minutes, so the next one has to wait.', WAIT);
    }
    return onlyRow(await sql.query<{ minute: Date }>(SPEND, [uploadBytes])).minute;
  });
}

/** For a file that Autotask did not take. A large one could otherwise leave no room for its own second try. */
export async function refundUpload(sql: Sql, minute: Date, bytes: number): Promise<void> {
  if (bytes > 0) await sql.query(REFUND, [minute, bytes]);
}
