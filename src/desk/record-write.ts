import { compare, type QueryField } from './query/field.ts';
import { refuseWord, sameWord } from './query/mistake.ts';
import type { Value } from './query/query.ts';
import { restField } from './query/soap-names.ts';

export const WRITABLE = ['Companies', 'Contacts', 'ConfigurationItems'] as const;

/** A company, contact or device, under the names that a query uses. Empty text empties a field. */
export interface RecordWrite {
  entity: (typeof WRITABLE)[number];
  values: Record<string, string>;
  /** The user-defined fields. */
  fields: Record<string, string>;
}

export type Values = Record<string, Value | null>;

/** A value is read as a query reads it, so it has the same forms and the same mistakes. */
export const typedValue = (field: QueryField, text: string): Value | null =>
  text === '' ? null : (compare(field, { op: 'eq', field: field.name, values: [text] }).values[0] ?? null);

/** The values under a desk's own names, and in its own types. */
export function typedValues({ entity, values }: RecordWrite, writable: QueryField[]): Values {
  const names = writable.map(({ name }) => name);
  return Object.fromEntries(
    Object.entries(values).map(([word, text]) => {
      const field =
        writable.find(({ name }) => sameWord(name, restField(word))) ??
        refuseWord(`${entity} has no writable field`, word, names);
      return [field.name, typedValue(field, text)];
    }),
  );
}
