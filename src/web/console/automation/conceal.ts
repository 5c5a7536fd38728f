import type { Config } from '../../../config/config.ts';
import { ROUTINE_KINDS } from '../../../pipeline/try-routine.ts';

const HIDDEN = '********';
/** A shorter value would match by chance in too many words, so it is hidden only where it stands alone. */
const SHORTEST_PART = 4;
/** Ours, whatever the environment may happen to hold. */
const OWN_WORDS = ['kind', 'state', 'action', 'path'];

function textsIn(tree: unknown): string[] {
  if (typeof tree === 'string') return [tree];
  return typeof tree === 'object' && tree !== null ? Object.values(tree).flatMap(textsIn) : [];
}

const holds = (text: string, value: string): boolean =>
  value.length < SHORTEST_PART ? text === value : text.includes(value);

/**
 * Copies a record without the config's secrets, or what `${…}` has put into the file's automation.
 * The config holds that filled in, so any value of the environment that occurs there counts.
 */
export function concealer(config: Config): <Shown extends object>(record: Shown) => Shown {
  const written = textsIn(ROUTINE_KINDS.map((kind) => config[`${kind}s`]));
  const filledIn = Object.values(process.env).flatMap((value) =>
    value && written.some((text) => holds(text, value)) ? value : [],
  );
  const secrets = [...config.secrets, ...filledIn].sort((a, b) => b.length - a.length);

  function conceal(value: unknown): unknown {
    if (typeof value === 'string') {
      return secrets.reduce(
        (text, secret) => (holds(text, secret) ? text.replaceAll(secret, HIDDEN) : text),
        value,
      );
    }
    if (Array.isArray(value)) return value.map(conceal);
    if (typeof value !== 'object' || value === null || value instanceof Date || Buffer.isBuffer(value))
      return value;
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, conceal(item)]));
  }
  return (record) =>
    Object.fromEntries(
      Object.entries(record).map(([key, item]) => [key, OWN_WORDS.includes(key) ? item : conceal(item)]),
    ) as typeof record;
}
