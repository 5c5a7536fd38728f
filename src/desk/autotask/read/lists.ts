import { z } from 'zod';
import type { Field } from '../../records.ts';
import { shaped } from '../api/answer.ts';
import type { Api } from '../api/api.ts';
import { Cache, MISS_MS } from './cache.ts';
import { folded, named, where } from './filter.ts';
import type { FieldInfo, PicklistValue, Reference, UserDefinedFieldInfo } from './reference.ts';

export interface Named {
  id: number;
  name: string;
  isActive: boolean;
}

/** The tenant's fields, picklists, roles and work types. */
export interface Lists extends Omit<Reference, 'forgetContacts' | 'toTarget'> {
  roles(): Promise<Named[]>;
  workTypes(): Promise<Named[]>;
  /** The condition for a user-defined field, or `null` if no record can meet it. */
  having(entity: string, field: Field): Promise<object | null>;
}

const fieldsSchema = z.object({ fields: z.array(z.looseObject({ name: z.string() })) });

/** Of all billing codes, these "general allocation codes" are the work types. */
const WORK_TYPE = where('useType', 'eq', 1);

export const activeValues = (field: Pick<FieldInfo, 'picklistValues'> | undefined): PicklistValue[] =>
  (field?.picklistValues ?? [])
    .filter(({ isActive }) => isActive)
    .sort((one, other) => (one.sortOrder ?? 0) - (other.sortOrder ?? 0));

export const typeOf = ({ type, dataType }: UserDefinedFieldInfo): 'text' | 'number' | 'date' => {
  const given = type ?? dataType ?? '';
  if (/date/i.test(given)) return 'date';
  return /double|decimal|integer|long|num/i.test(given) ? 'number' : 'text';
};

export function listsOf(api: Api, cacheFor: number): Lists {
  const definitions = new Cache<string, unknown[]>(cacheFor, cacheFor);
  const records = new Cache<string, Named[]>(cacheFor, cacheFor);

  const describe = (path: string, maxAgeMs?: number) =>
    definitions.get(
      path,
      async () => shaped(fieldsSchema, await api.get(path), 'a list of fields').fields,
      maxAgeMs,
    );
  const fields = (entity: string, maxAgeMs?: number) =>
    describe(`${entity}/entityInformation/fields`, maxAgeMs) as Promise<FieldInfo[]>;
  const userDefinedFields = (entity: string) =>
    describe(`${entity}/entityInformation/userDefinedFields`) as Promise<UserDefinedFieldInfo[]>;
  const picklist = async (entity: string, field: string) => activeValues(named(await fields(entity), field));

  const list = (entity: string, filter: unknown[]) =>
    records.get(entity, () => api.all<Named>(entity, filter, ['name', 'isActive']));
  const roles = () => list('Roles', []);
  const workTypes = () => list('BillingCodes', [WORK_TYPE]);
  const idOf = (all: Named[], name: string) =>
    named(
      all.filter(({ isActive }) => isActive),
      name,
    )?.id ?? null;

  return {
    fields: (entity) => fields(entity),
    userDefinedFields,
    picklist,
    roles,
    workTypes,
    roleId: async (name) => idOf(await roles(), name),
    workTypeId: async (name) => idOf(await workTypes(), name),

    async valueOf(entity, field, label) {
      const found = (await picklist(entity, field)).find((value) => folded(value.label) === folded(label));
      return found ? Number(found.value) : null;
    },

    async labelOf(entity, field, value) {
      if (typeof value !== 'number' && typeof value !== 'string') return null;
      const find = async (maxAgeMs?: number) =>
        named(await fields(entity, maxAgeMs), field)?.picklistValues?.find(
          (known) => `${known.value}` === `${value}`,
        );
      // A record has a value that the list lacks, so the list has grown.
      return ((await find()) ?? (await find(MISS_MS)))?.label ?? null;
    },

    async having(entity, { name, value: given }) {
      const field = named(await userDefinedFields(entity), name);
      if (!field) return null;
      const value = field.isPickList
        ? field.picklistValues?.find(({ label }) => folded(label) === folded(given))?.value
        : given.trim();
      if (!value || (typeOf(field) === 'number' && Number.isNaN(Number(value)))) return null;
      return { ...where(field.name, 'eq', value), udf: true };
    },
  };
}
