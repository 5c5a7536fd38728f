import { z } from 'zod';
import { UserError } from '../../../platform/errors.ts';
import { named, quoted } from '../../../triage/names.ts';
import type { Scope } from '../../action.ts';
import { text } from '../../language/schemas.ts';

/** A template, for which YAML may give a bare number. A desk cannot store a NUL. */
export const line = z
  .preprocess((given) => (typeof given === 'number' ? String(given) : given), text)
  .transform((render) => (scope: Scope) => render(scope).replaceAll('\0', '').toWellFormed().trim());

/** A key that comes out empty counts as not given. */
export const optional = line.optional().transform((render) => (scope: Scope) => render?.(scope) || undefined);

/** User-defined fields, by name. */
export const fields = z
  .record(z.string(), line)
  .optional()
  .transform(
    (given = {}) =>
      (scope: Scope): Record<string, string> =>
        Object.fromEntries(Object.entries(given).map(([name, render]) => [name, render(scope)])),
  );

export type Filled<Keys> = {
  [Key in keyof Keys]: Keys[Key] extends (scope: Scope) => infer Result ? Result : Keys[Key];
};

/** A step's keys, with each template filled in. */
export const fill = <Keys extends object>(keys: Keys, scope: Scope): Filled<Keys> =>
  Object.fromEntries(
    Object.entries(keys).map(([name, key]) => [
      name,
      typeof key === 'function' ? (key as (scope: Scope) => unknown)(scope) : key,
    ]),
  ) as Filled<Keys>;

export function refuse(message: string): never {
  throw new UserError(message);
}

/** The choice as the desk spells it. `choices` is `null` where the desk takes any text. */
export function choose(
  what: string,
  given: string | undefined,
  choices: (string | { name: string })[] | null,
): string | undefined {
  if (given === undefined || choices === null) return given;
  const names = choices.map((choice) => (typeof choice === 'string' ? choice : choice.name));
  const hint = names.length > 0 ? `Use one of: ${names.join(', ')}.` : 'The desk has none.';
  return named(names, given) ?? refuse(`There is no ${what} ${quoted(given)}. ${hint}`);
}

export const oneLine = (title: string): string => title.replace(/\s+/g, ' ');
