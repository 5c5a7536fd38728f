import type { Company, Contact } from '../../records.ts';
import type { Api } from '../api/api.ts';
import { Cache } from './cache.ts';
import type { Companies } from './companies.ts';
import { folded, matchingAny, where } from './filter.ts';

const EMAILS = ['emailAddress', 'emailAddress2', 'emailAddress3'] as const;
const FIELDS = ['companyID', 'firstName', 'lastName', 'isActive', ...EMAILS];

interface Row extends Record<(typeof EMAILS)[number], string | null> {
  id: number;
  companyID: number;
  firstName: string | null;
  lastName: string | null;
  /** 1 or 0, unlike every other entity's. */
  isActive: number;
}

export interface Contacts {
  /** Each with the address that it was found by, which may be its second or third. */
  at(addresses: string[], ofTechnicians: string[]): Promise<Contact[]>;
  named(company: Company, name: string): Promise<Contact | null>;
  addressOf(id: number): Promise<string | null>;
  companiesAt(domain: string): Promise<Company[]>;
  forget(email: string): void;
}

/** Autotask needs both names, so this stands in for a missing one. */
export const NO_NAME = '-';

export const fullName = ({ firstName, lastName }: Pick<Row, 'firstName' | 'lastName'>): string =>
  [firstName?.trim(), lastName?.trim()].filter((part) => part && part !== NO_NAME).join(' ');

const addressesOf = (row: Row): string[] => EMAILS.map((field) => folded(row[field])).filter(Boolean);

const anyEmail = (op: string, value: string) => EMAILS.map((field) => where(field, op, value));

export function contactsOf(api: Api, companies: Companies, cacheFor: number): Contacts {
  const byAddress = new Cache<string, Contact[]>(cacheFor);
  // A technician is seldom a contact too, so here "there is none" is kept as long as any answer.
  const byTechnician = new Cache<string, Contact[]>(cacheFor, cacheFor);
  const byName = new Cache<string, Contact | null>(cacheFor);
  const byDomain = new Cache<string, Company[]>(cacheFor);
  const mainAddresses = new Cache<number, string | null>(cacheFor, cacheFor);
  const search = (conditions: unknown[]) => matchingAny<Row>(api, 'Contacts', conditions, FIELDS);

  function toContact(row: Row, company: Company, email = addressesOf(row)[0] ?? ''): Contact {
    mainAddresses.set(row.id, addressesOf(row)[0] ?? null);
    return { id: row.id, name: fullName(row), email, active: Boolean(row.isActive), company };
  }

  async function load(addresses: string[]): Promise<(address: string) => Contact[]> {
    const rows = await search(addresses.flatMap((address) => anyEmail('eq', address)));
    const employers = await companies.byIds(rows.map((row) => row.companyID));
    return (address) =>
      rows.flatMap((row) => {
        const company = employers.find(({ id }) => id === row.companyID);
        return company && addressesOf(row).includes(address) ? toContact(row, company, address) : [];
      });
  }

  return {
    async at(addresses, ofTechnicians) {
      const others = addresses.filter((address) => !ofTechnicians.includes(address));
      const found = await Promise.all([
        byAddress.getMany(others, load),
        byTechnician.getMany(ofTechnicians, load),
      ]);
      return found.flat(2).sort((one, other) => one.id - other.id);
    },

    named: (company, name) =>
      byName.get(`${company.id} ${folded(name)}`, async () => {
        const [firstWord] = folded(name).split(' ');
        if (!firstWord) return null;
        const filter = [where('companyID', 'eq', company.id), where('firstName', 'beginsWith', firstWord)];
        const rows = await api.all<Row>('Contacts', filter, FIELDS);
        const found = rows.find((row) => row.isActive && folded(fullName(row)) === folded(name));
        return found ? toContact(found, company) : null;
      }),

    addressOf: (id) =>
      mainAddresses.get(
        id,
        async () => (await search([where('id', 'eq', id)])).flatMap(addressesOf)[0] ?? null,
      ),

    companiesAt: (domain) =>
      byDomain.get(domain, async () => {
        const rows = await search(anyEmail('endsWith', `@${domain}`));
        return (await companies.byIds(rows.map((row) => row.companyID))).filter(({ active }) => active);
      }),

    forget(email) {
      byAddress.forget(folded(email));
      byTechnician.forget(folded(email));
      byDomain.forget(folded(email.split('@').at(-1)));
      byName.clear();
    },
  };
}
