import { z } from 'zod';
import type { AutotaskConnection } from '../../../config/connections/autotask.ts';
import type { Database } from '../../../platform/database.ts';
import { messageOf } from '../../../platform/errors.ts';
import type { Log } from '../../../platform/log.ts';
import type { Session, Sql } from '../../../platform/sql.ts';
import { callsAllowed, refundUpload, requireHeadroom, spend, USUAL_METER } from './budget.ts';
import { LoginRefused, NotSent, Rejected } from './errors.ts';
import type { ApiRequest, Line } from './line.ts';
import { slotsIn } from './slots.ts';
import { standingOf, type Meter, type Standing } from './standing.ts';

const CALLS_AT_ONCE = 3;
const METER_GOOD_FOR_MS = 2 * 60_000;
/** After a refused login. Wrong logins in a row lock the API user, and only an administrator can undo that. */
const REST_MS = 6 * 3_600_000;

export const LOGIN_FIX =
  "Correct the connection's user, secret and integrationCode, or unlock the API user in Autotask.";

const meterSchema = z
  .object({ externalRequestThreshold: z.number().positive(), currentTimeframeRequestCount: z.number() })
  .transform((meter) => ({
    allowance: meter.externalRequestThreshold,
    used: meter.currentTimeframeRequestCount,
  }))
  .catch(USUAL_METER);

/** Every call passes here, and goes on only if a good tenant would make it. */
export interface Gate {
  call(entity: string, request: ApiRequest): Promise<unknown>;
  /** Tries the login even if it was refused. Success lets every process call again. */
  signIn(): Promise<Meter>;
}

export function gateTo(line: Line, connection: AutotaskConnection, database: Database, log: Log): Gate {
  const inSlot = slotsIn(database, Math.max(2 * connection.timeout, 10_000));
  const standing = standingOf(connection);

  async function callOnce(sql: Sql, request: ApiRequest): Promise<unknown> {
    try {
      return await line.call(request);
    } catch (error) {
      if (!(error instanceof LoginRefused)) throw error;
      await standing.write(sql, { refusal: error.message });
      log.error(stopped(error.message).message);
      throw stopped(error.message);
    }
  }

  async function readMeter(session: Session, mostCalls: number): Promise<Meter> {
    await line.zone();
    await spend(session, mostCalls, 0);
    const answer = await callOnce(session, { method: 'GET', path: 'ThresholdInformation' }).catch(
      (error: unknown) => {
        // The login was good, and the share can be kept without the meter.
        if (error instanceof Rejected) return null;
        if (error instanceof NotSent) throw error;
        throw new NotSent(messageOf(error), { cause: error });
      },
    );
    const meter = meterSchema.parse(answer);
    await standing.write(session, { meter });
    return meter;
  }

  /** One caller reads the meter while the rest wait, so a wrong secret is tried once, not by them all. */
  const currentMeter = async (session: Session): Promise<Meter> =>
    freshMeter(await standing.read(session)) ??
    inSlot('meter', 1, async (alone) => {
      const known = await standing.read(alone);
      return (
        freshMeter(known) ?? readMeter(alone, callsAllowed(known.meter ?? USUAL_METER, connection.share))
      );
    });

  return {
    signIn: () => inSlot('meter', 1, (session) => readMeter(session, Infinity)),

    call: (entity, request) =>
      inSlot(entity.toLowerCase(), CALLS_AT_ONCE, async (session) => {
        const meter = await currentMeter(session);
        requireHeadroom(meter);
        await line.zone();
        const { uploadBytes = 0 } = request;
        const minute = await spend(session, callsAllowed(meter, connection.share), uploadBytes);
        return callOnce(session, request).catch(async (error: unknown) => {
          if (error instanceof Rejected || error instanceof NotSent)
            await refundUpload(session, minute, uploadBytes);
          throw error;
        });
      }),
  };
}

function freshMeter({ refusal, meter, ageMs }: Standing): Meter | undefined {
  if (refusal !== undefined && ageMs < REST_MS) throw stopped(refusal);
  return ageMs < METER_GOOD_FOR_MS ? meter : undefined;
}

function stopped(refusal: string): LoginRefused {
  const next = `No more calls are made, so as not to lock the account. ${LOGIN_FIX} Then run "ticketpost check".`;
  return new LoginRefused(`${refusal.replace(/\.$/, '')}. ${next}`, { cause: refusal });
}
