import type { Company, Device, Field } from '../../records.ts';
import type { Api } from '../api/api.ts';
import { Cache } from './cache.ts';
import type { Companies } from './companies.ts';
import { folded, where } from './filter.ts';
import type { Lists } from './lists.ts';

interface Row {
  id: number;
  companyID: number;
  referenceTitle: string | null;
}

const FIELDS = ['companyID', 'referenceTitle'];
const ACTIVE = where('isActive', 'eq', true);

/** Autotask's configuration items. */
export interface Devices {
  named(company: Company, name: string): Promise<Device | null>;
  with(field: Field): Promise<Device[]>;
  nameOf(id: number): Promise<string | null>;
}

const nameIn = ({ id, referenceTitle }: Row): string => referenceTitle || `Device ${id}`;

export function devicesOf(api: Api, lists: Lists, companies: Companies, cacheFor: number): Devices {
  const searches = new Cache<string, Device[]>(cacheFor);
  const names = new Cache<number, string | null>(cacheFor);
  const search = (filter: unknown[]) => api.all<Row>('ConfigurationItems', filter, FIELDS);

  const active = (...filter: unknown[]): Promise<Device[]> =>
    searches.get(JSON.stringify(filter), async () => {
      const rows = await search([...filter, ACTIVE]);
      const owners = await companies.byIds(rows.map((row) => row.companyID));
      return rows.flatMap((row) => {
        names.set(row.id, nameIn(row));
        const company = owners.find(({ id }) => id === row.companyID);
        return company?.active ? { id: row.id, name: nameIn(row), company } : [];
      });
    });

  return {
    named: async (company, name) =>
      (await active(where('companyID', 'eq', company.id), where('referenceTitle', 'eq', folded(name))))[0] ??
      null,

    async with(field) {
      const condition = await lists.having('ConfigurationItems', field);
      return condition ? active(condition) : [];
    },

    nameOf: (id) => names.get(id, async () => (await search([where('id', 'eq', id)])).map(nameIn)[0] ?? null),
  };
}
