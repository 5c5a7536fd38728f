import { createHash } from 'node:crypto';
import type { AutotaskConnection } from '../../../config/connections/autotask.ts';
import { toJson, type Sql } from '../../../platform/sql.ts';

export interface Meter {
  /** The calls that the tenant may make in an hour, with all its tools together. */
  allowance: number;
  used: number;
}

/** What all processes know of one set of credentials: how the last login went. */
export interface Standing {
  refusal?: string;
  meter?: Meter;
  /** How long ago that was. */
  ageMs: number;
}

export interface StandingStore {
  read(sql: Sql): Promise<Standing>;
  write(sql: Sql, standing: Omit<Standing, 'ageMs'>): Promise<void>;
}

const READ = `
  SELECT state, (extract(epoch FROM clock_timestamp() - (state ->> 'at')::timestamptz) * 1000)::float8 AS age_ms
  FROM service_state WHERE service = $1`;

const WRITE = `
  INSERT INTO service_state (service, state) VALUES ($1, $2::jsonb || jsonb_build_object('at', clock_timestamp()))
  ON CONFLICT (service) DO UPDATE SET state = excluded.state`;

/** Kept under a digest of the credentials, so that corrected ones start with a clean sheet. */
export function standingOf({ user, secret, integrationCode }: AutotaskConnection): StandingStore {
  const digest = createHash('sha256')
    .update(JSON.stringify([user, secret, integrationCode]))
    .digest('hex');
  const service = `autotask ${digest.slice(0, 12)}`;
  return {
    async read(sql) {
      const [row] = await sql.query<{ state: Omit<Standing, 'ageMs'>; ageMs: number }>(READ, [service]);
      return { ...row?.state, ageMs: row?.ageMs ?? Infinity };
    },
    async write(sql, standing) {
      await sql.query(WRITE, [service, toJson(standing)]);
    },
  };
}
