import type { Technician } from '../../records.ts';
import type { Api } from '../api/api.ts';
import { Cache, MISS_MS } from './cache.ts';
import { fullName } from './contacts.ts';
import { folded, where } from './filter.ts';
import type { Lists } from './lists.ts';

const EMAILS = ['email', 'email2', 'email3'] as const;
const FIELDS = ['firstName', 'lastName', 'isActive', 'licenseType', 'defaultServiceDeskRoleID', ...EMAILS];

/** An API user often carries a person's or a mailbox's address, but can hold neither tickets nor time. */
const API_USER_LICENSE = 7;

interface Row extends Record<(typeof EMAILS)[number], string | null> {
  id: number;
  firstName: string;
  lastName: string;
  isActive: boolean;
  licenseType: number;
  defaultServiceDeskRoleID: number | null;
}

interface HeldRole {
  roleID: number;
  isActive: boolean;
  isDefault?: boolean;
}

export interface Technicians {
  /** Each with the address that it was found by. `maxAgeMs` asks for a newer list than the cached one. */
  at(addresses: string[], maxAgeMs?: number): Promise<Technician[]>;
  addressOf(id: number): Promise<string | null>;
}

export function techniciansOf(api: Api, lists: Lists, cacheFor: number): Technicians {
  const staff = new Cache<'all', Row[]>(cacheFor);
  const heldRoles = new Cache<number, HeldRole[]>(cacheFor);
  const everyone = (maxAgeMs?: number) =>
    staff.get('all', () => api.all<Row>('Resources', [], FIELDS), maxAgeMs);

  /** Tickets take a service desk role, and tasks a department's. */
  async function loadRoles(id: number): Promise<HeldRole[]> {
    const filter = [where('resourceID', 'eq', id)];
    const entities = ['ResourceServiceDeskRoles', 'ResourceRoles'];
    const held = await Promise.all(entities.map((entity) => api.all<HeldRole>(entity, filter)));
    return held.flat().filter(({ isActive }) => isActive);
  }

  async function rolesOf({ id, defaultServiceDeskRoleID }: Row): Promise<string[]> {
    const [held, roles] = await Promise.all([heldRoles.get(id, () => loadRoles(id)), lists.roles()]);
    const defaults = held.filter(({ roleID, isDefault }) => isDefault || roleID === defaultServiceDeskRoleID);
    const ids = new Set([...defaults, ...held].map(({ roleID }) => roleID));
    return [...ids].flatMap(
      (roleId) => roles.find((role) => role.id === roleId && role.isActive)?.name ?? [],
    );
  }

  return {
    async at(addresses, maxAgeMs) {
      const found: Technician[] = [];
      for (const row of await everyone(maxAgeMs)) {
        if (row.licenseType === API_USER_LICENSE) continue;
        for (const email of new Set(EMAILS.map((field) => folded(row[field])))) {
          if (!addresses.includes(email)) continue;
          found.push({
            id: row.id,
            name: fullName(row),
            email,
            active: row.isActive,
            roles: await rolesOf(row),
          });
        }
      }
      return found;
    },

    async addressOf(id) {
      const find = async (maxAgeMs?: number) => (await everyone(maxAgeMs)).find((row) => row.id === id);
      return folded(((await find()) ?? (await find(MISS_MS)))?.email) || null;
    },
  };
}
