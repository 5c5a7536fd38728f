import { webDomainOf } from '../../builtin/import/web-domain.ts';
import type { Company, Field } from '../../records.ts';
import type { Api } from '../api/api.ts';
import { Cache } from './cache.ts';
import { folded, matchingAny, where } from './filter.ts';
import type { Lists } from './lists.ts';

/** The MSP's own company, in every tenant. */
export const INTERNAL_COMPANY = 0;

interface Row {
  id: number;
  companyName: string;
  isActive: boolean;
  webAddress: string | null;
}

const FIELDS = ['companyName', 'isActive', 'webAddress'];

/** Only `byId` and `byIds` find an inactive one. */
export interface Companies {
  byId(id: number): Promise<Company>;
  byIds(ids: number[]): Promise<Company[]>;
  named(names: string[]): Promise<Company[]>;
  withWebsiteAt(domain: string): Promise<Company[]>;
  with(field: Field): Promise<Company[]>;
}

/** Stands for one that a record names but the API user may not see. */
const unseen = (id: number): Company => ({ id, name: `Company ${id}`, active: id === INTERNAL_COMPANY });

export function companiesOf(api: Api, lists: Lists, cacheFor: number): Companies {
  const ids = new Cache<number, Company | null>(cacheFor);
  const names = new Cache<string, Company[]>(cacheFor);
  const searches = new Cache<string, Company[]>(cacheFor);
  const search = (conditions: unknown[]) => matchingAny<Row>(api, 'Companies', conditions, FIELDS);

  function remember({ id, companyName, isActive }: Row): Company {
    const company = { id, name: companyName, active: isActive || id === INTERNAL_COMPANY };
    ids.set(id, company);
    return company;
  }
  const active = (rows: Row[]): Company[] => rows.map(remember).filter((company) => company.active);

  async function byIds(given: number[]): Promise<Company[]> {
    const wanted = [...new Set(given)];
    const found = await ids.getMany(wanted, async (missing) => {
      const companies = (await search(missing.map((id) => where('id', 'eq', id)))).map(remember);
      return (id) => companies.find((company) => company.id === id) ?? null;
    });
    return wanted.map((id, index) => found[index] ?? unseen(id));
  }

  return {
    byIds,
    byId: async (id) => (await byIds([id]))[0] ?? unseen(id),

    async named(wanted) {
      const found = await names.getMany(wanted.map(folded).filter(Boolean), async (missing) => {
        const companies = active(await search(missing.map((name) => where('companyName', 'eq', name))));
        return (name) => companies.filter((company) => folded(company.name) === name);
      });
      return found.flat();
    },

    withWebsiteAt: (domain) =>
      searches.get(domain, async () => {
        // It is free text, with or without a scheme, "www." and a path.
        const rows = await search([where('webAddress', 'contains', domain)]);
        return active(rows.filter(({ webAddress }) => webDomainOf(folded(webAddress)) === domain));
      }),

    with: (field) =>
      searches.get(JSON.stringify(field), async () => {
        const condition = await lists.having('Companies', field);
        return condition ? active(await search([condition])) : [];
      }),
  };
}
