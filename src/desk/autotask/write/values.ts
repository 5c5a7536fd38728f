import { Refused } from '../../../platform/errors.ts';
import type { Reference } from '../read/reference.ts';
import type { Body } from './entities.ts';

export interface UserDefinedValue {
  name: string;
  value: string | null;
}

export const sameName = (one: string, other: string | null): boolean =>
  one.trim().toLowerCase() === other?.trim().toLowerCase();

export function refuse(message: string): never {
  throw new Refused(message);
}

/** The value behind a label, or `undefined` if none is given. */
export async function choose(
  reference: Reference,
  entity: string,
  field: string,
  label: string | null | undefined,
): Promise<number | undefined> {
  if (!label) return undefined;
  const value = await reference.valueOf(entity, field, label);
  if (value !== null) return value;
  const labels = (await reference.picklist(entity, field)).map((choice) => choice.label);
  return refuse(`Autotask has no ${field} "${label}" for ${entity}. Use one of: ${labels.join(', ')}.`);
}

/** For a required field that the mailbox leaves open. */
export async function usualValue(
  reference: Reference,
  entity: string,
  field: string,
  preferred?: number,
): Promise<number> {
  const choices = await reference.picklist(entity, field);
  const usual =
    choices.find((choice) => Number(choice.value) === preferred) ??
    choices.find((choice) => choice.isDefaultValue) ??
    choices[0];
  return usual ? Number(usual.value) : refuse(`Autotask has no active ${field} for ${entity}.`);
}

export const roleId = async (reference: Reference, name: string): Promise<number> =>
  (await reference.roleId(name)) ?? refuse(`Autotask has no active role "${name}".`);

export async function workTypeId(reference: Reference, name: string | null): Promise<number | undefined> {
  if (!name) return undefined;
  return (await reference.workTypeId(name)) ?? refuse(`Autotask has no active work type "${name}".`);
}

/** `onFault` is told of each field that Autotask would not take, which is then left out. */
export async function userDefined(
  reference: Reference,
  entity: string,
  fields: Record<string, string>,
  onFault: (message: string) => void = refuse,
): Promise<UserDefinedValue[] | undefined> {
  const values: UserDefinedValue[] = [];
  for (const [name, given] of Object.entries(fields)) {
    const field = (await reference.userDefinedFields(entity)).find((known) => sameName(known.name, name));
    const choice = field?.picklistValues?.find(
      ({ label, value }) => sameName(label, given) || value === given,
    );

    if (!field) onFault(`Autotask has no user-defined field "${name}" for ${entity}.`);
    else if (given === '') values.push({ name: field.name, value: null });
    else if (choice) values.push({ name: field.name, value: choice.value });
    else if (field.isPickList) onFault(`"${given}" is not on the list of Autotask's field "${name}".`);
    else if (isTooLong(given, field)) onFault(`Autotask's field "${name}" holds ${field.length} characters.`);
    else values.push({ name: field.name, value: given });
  }
  return values.length > 0 ? values : undefined;
}

const isTooLong = (value: unknown, { length }: { length: number }): boolean =>
  typeof value === 'string' && length > 0 && value.length > length;

/** Gives the body back, unless a text in it is too long, or is blank where one is required. */
export async function checked<Fields extends Body>(
  reference: Reference,
  entity: string,
  body: Fields,
): Promise<Fields> {
  for (const field of await reference.fields(entity)) {
    const value = body[field.name];
    if (typeof value !== 'string') continue;
    if (field.isRequired && !value.trim()) refuse(`Autotask needs a ${field.name} for ${entity}.`);
    if (field.dataType === 'string' && isTooLong(value, field)) {
      refuse(`Autotask's ${field.name} for ${entity} holds ${field.length} characters, not ${value.length}.`);
    }
  }
  return body;
}
