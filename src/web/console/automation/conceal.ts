import type { Config } from '../../../config/config.ts';
import { masked } from '../../../platform/masked.ts';

/** Copies a definition or a plan without the config's secrets, or what `${…}` has put into its steps. */
export function concealed<Shown>(shown: Shown, { secrets, stepSecrets }: Config): Shown {
  const longestFirst = [...secrets, ...stepSecrets].sort((a, b) => b.length - a.length);

  function conceal(value: unknown): unknown {
    if (typeof value === 'string') return masked(value, longestFirst);
    if (Array.isArray(value)) return value.map(conceal);
    if (typeof value !== 'object' || value === null || value instanceof Date || Buffer.isBuffer(value))
      return value;
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, conceal(item)]));
  }
  return conceal(shown) as Shown;
}
