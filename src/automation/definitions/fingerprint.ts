import { toJson } from '../../platform/sql.ts';
import { digest } from '../../triage/digest.ts';

/** The same for a value before and after it has been in the database, which reorders keys. */
export const fingerprintOf = (value: unknown): string => digest(toJson(withKeysSorted(value ?? null)));

function withKeysSorted(value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map(withKeysSorted);
  const entries = Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1));
  return Object.fromEntries(entries.map(([key, item]) => [key, withKeysSorted(item)]));
}
