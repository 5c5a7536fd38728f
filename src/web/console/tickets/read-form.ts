import { z } from 'zod';
import { NotFound } from '../../../platform/errors.ts';

export const recordId = z.coerce
  .number()
  .int()
  .positive()
  .max(2 ** 31 - 1);

/** What was filled in. A form sends its empty fields too, and its CSRF token. */
export const filledIn = (values: unknown): Record<string, unknown> =>
  Object.fromEntries(
    Object.entries(values ?? {}).filter(([name, value]) => name !== '_csrf' && value !== ''),
  );

export const storable = z
  .string()
  .max(1000)
  .regex(/^[^\0]*$/, 'Expected text');

export const numberIn = (params: unknown): string => z.object({ number: storable }).parse(params).number;

export function idIn(params: unknown): number {
  const { data } = z.object({ id: recordId }).safeParse(params);
  if (!data) throw new NotFound('There is nothing at this address.');
  return data.id;
}
