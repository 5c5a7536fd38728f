import { z } from 'zod';
import type { BigTimeConnection } from '../../config/connections/bigtime.ts';
import { messageOf, Outage, Refused } from '../../platform/errors.ts';
import { HOUR, MINUTE, pause, SECOND } from '../../platform/time.ts';

/** An outage in which BigTime surely did nothing. After any other, a write may have gone through. */
export class TurnedAway extends Outage {}

const staffList = z.array(z.object({ StaffSID: z.int(), EMail: z.string().nullish() }));

const remoteEntry = z.object({
  /** Negative until the entry is submitted in BigTime, which locks it and gives it a new one. */
  SID: z.int(),
  StaffSID: z.int(),
  Hours_IN: z.number().default(0),
  Notes: z.string().nullish(),
  NoCharge: z.boolean().default(false),
});

export type RemoteEntry = z.output<typeof remoteEntry>;

export interface Fields {
  StaffSID: number;
  ProjectLinkValue: string;
  Dt: string;
  Hours_IN: number;
  Notes: string;
  NoCharge: boolean;
}

const BY_PROJECT_CODE = 3;
const TIMEOUT = 30 * SECOND;

export interface BigTime {
  /** Ids by address, in lower case. */
  staff(): Promise<Map<string, number>>;
  entriesOn(staffId: number, day: string): Promise<RemoteEntry[]>;
  /** Changes the entry with this id, or else makes one. Gives its id. */
  save(fields: Fields, id?: number): Promise<number>;
  remove(id: number): Promise<void>;
}

export function connectBigTime(connection: BigTimeConnection, stopping?: AbortSignal): BigTime {
  const headers = {
    [connection.tokenOf === 'firm' ? 'X-Auth-ApiToken' : 'X-Auth-Token']: connection.token,
    'X-Auth-Realm': connection.firm,
    'Content-Type': 'application/json',
    Accept: 'application/json',
  };
  const calledAt: number[] = [];

  async function keepPace(): Promise<void> {
    const oldest = calledAt.length < connection.perMinute ? undefined : calledAt.shift();
    if (oldest !== undefined) await pause(Math.max(0, oldest + MINUTE - performance.now()), stopping);
    if (stopping?.aborted) throw new TurnedAway('Ticketpost is stopping.');
    calledAt.push(performance.now());
  }

  async function call(method: string, path: string, body?: object): Promise<string> {
    await keepPace();
    const { response, text } = await fetch(connection.url.replace(/\/*$/, path), {
      method,
      headers,
      body: body && JSON.stringify(body),
      // A redirect would take the token along.
      redirect: 'manual',
      signal: AbortSignal.timeout(TIMEOUT),
    })
      .then(async (response) => ({ response, text: await response.text() }))
      .catch((error: Error) => {
        throw new Outage(`BigTime did not answer: ${messageOf(error.cause ?? error)}`);
      });
    if (!response.ok) throw failureOf(response, text.replaceAll(connection.token, '********'));
    return text;
  }

  return {
    async staff(): Promise<Map<string, number>> {
      const staff = read(staffList, await call('GET', '/staff'));
      return new Map(
        staff.flatMap(({ EMail, StaffSID }) => (EMail ? [[EMail.toLowerCase(), StaffSID]] : [])),
      );
    },

    async entriesOn(staffId: number, day: string): Promise<RemoteEntry[]> {
      const path = `/time/Sheet/${staffId}?StartDt=${day}&EndDt=${day}&View=Basic`;
      const entries = read(z.array(remoteEntry), await call('GET', path));
      // Asked for someone else's time without the right to see it, BigTime gives the caller's own.
      if (entries.some(({ StaffSID }) => StaffSID !== staffId))
        throw new Refused("The token may not see other people's time. Use an administrator's.");
      return entries;
    },

    async save(fields: Fields, id?: number): Promise<number> {
      const body = { ...fields, SID: id, ProjectLinkType: BY_PROJECT_CODE };
      return read(remoteEntry, await call('POST', id === undefined ? '/time' : `/time/${id}`, body)).SID;
    },

    async remove(id: number): Promise<void> {
      await call('DELETE', `/time/${id}`);
    },
  };
}

function read<Data>(schema: z.ZodType<Data>, text: string): Data {
  try {
    return schema.parse(JSON.parse(text));
  } catch {
    throw new Outage('BigTime gave an answer that cannot be read.');
  }
}

function failureOf({ status, headers }: Response, text: string): Error {
  const said = `${status} ${messageOf(text.slice(0, 300))}`.trim();
  if (status === 400 || status === 404) return new Refused(`BigTime refused it: ${said}`);
  if (status === 405) return new Refused(`BigTime does not permit it: ${said}`);
  if (status === 401 || status === 403) return new TurnedAway(`BigTime refused the token or firm: ${said}`);
  // BigTime's rate limit is a 503 with Retry-After.
  if (status === 429 || (status === 503 && headers.has('retry-after'))) {
    const retryAfterMs = Math.min(HOUR, Number(headers.get('retry-after')) * SECOND || MINUTE);
    return new TurnedAway(`BigTime asks for a pause: ${said}`, { retryAfterMs });
  }
  return new Outage(`BigTime is not available: ${said}`);
}
