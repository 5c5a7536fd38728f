import { isDeepStrictEqual } from 'node:util';
import { asText } from './variables.ts';

const asNumber = (value: unknown): number =>
  typeof value === 'number' || (typeof value === 'string' && /^\s*-?(\d+\.?\d*|\.\d+)\s*$/.test(value))
    ? Number(value)
    : NaN;

/** As numbers if both are, else as text, which also orders ISO dates. `NaN` if either is missing. */
function compare(left: unknown, right: unknown): number {
  if (left === null || right === null) return NaN;
  const difference = asNumber(left) - asNumber(right);
  if (!Number.isNaN(difference)) return difference;
  const [one, other] = [asText(left), asText(right)];
  return one === other ? 0 : one < other ? -1 : 1;
}

/** Two texts must be the very same, or the ids `007` and `7` would be one. */
const looselyEqual = (left: unknown, right: unknown): boolean =>
  left === right || ((typeof left !== 'string' || typeof right !== 'string') && compare(left, right) === 0);

const folded = (value: unknown): string => asText(value).toLowerCase();

export const COMPARISONS: Record<string, (left: unknown, right: unknown) => boolean> = {
  '==': looselyEqual,
  '!=': (left, right) => !looselyEqual(left, right),
  '===': isDeepStrictEqual,
  '!==': (left, right) => !isDeepStrictEqual(left, right),
  '<': (left, right) => compare(left, right) < 0,
  '>': (left, right) => compare(left, right) > 0,
  '<=': (left, right) => compare(left, right) <= 0,
  '>=': (left, right) => compare(left, right) >= 0,
  contains: (left, right) =>
    Array.isArray(left) && left.every((item) => typeof item !== 'object')
      ? left.some((item) => folded(item) === folded(right))
      : right !== null && folded(left).includes(folded(right)),
  beginswith: (left, right) => right !== null && folded(left).startsWith(folded(right)),
  endswith: (left, right) => right !== null && folded(left).endsWith(folded(right)),
};
