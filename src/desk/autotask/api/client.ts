import { z } from 'zod';
import type { AutotaskConnection } from '../../../config/connections/autotask.ts';
import type { Database } from '../../../platform/database.ts';
import type { Log } from '../../../platform/log.ts';
import { shaped } from './answer.ts';
import type { Api, Search } from './api.ts';
import { gateTo, type Gate } from './gate.ts';
import { lineTo, type Line } from './line.ts';

export type Client = Api & Pick<Line, 'zone'> & Pick<Gate, 'signIn'>;

const pageSchema = z.object({
  items: z.array(z.looseObject({})),
  pageDetails: z.object({ nextPageUrl: z.url().nullish() }).nullish(),
});

/** Autotask refuses a query with no condition. The MSP's own company has the id 0. */
const EVERYTHING = [{ op: 'gte', field: 'id', value: 0 }];

export function autotaskClient(connection: AutotaskConnection, database: Database, log: Log): Client {
  const line = lineTo(connection);
  const gate = gateTo(line, connection, database, log);

  async function page<T>(entity: string, search: Search, nextUrl?: string | null) {
    const body = { ...search, filter: search.filter.length > 0 ? search.filter : EVERYTHING };
    // The next page of a POST query is another POST with the same body; a GET gets 405.
    const answer = await gate.call(entity, { method: 'POST', path: nextUrl ?? `${entity}/query`, body });
    const { items, pageDetails } = shaped(pageSchema, answer, `a page of ${entity}`);
    return { items: items as T[], nextUrl: pageDetails?.nextPageUrl ?? null };
  }

  return {
    zone: () => line.zone(),
    signIn: () => gate.signIn(),
    get: <T>(path: string) => gate.call(entityAt(path), { method: 'GET', path }) as Promise<T>,
    send: async (method, path, body, options) =>
      (await gate.call(entityAt(path), { method, path, body, ...options })) as never,
    page,

    async all<T>(entity: string, filter: Search['filter'], includeFields?: string[]) {
      // Autotask cannot page without the id.
      const search = { filter, IncludeFields: includeFields && [...new Set(['id', ...includeFields])] };
      const records: T[] = [];
      let next: string | null = null;
      do {
        const { items, nextUrl }: { items: T[]; nextUrl: string | null } = await page<T>(
          entity,
          search,
          next,
        );
        records.push(...items);
        next = items.length > 0 ? nextUrl : null;
      } while (next);
      return records;
    },
  };
}

/** A child counts under its parent, as `Tickets/7/Notes` does under `Tickets`. */
const entityAt = (path: string): string => /\w+/.exec(path)?.[0] ?? '';
