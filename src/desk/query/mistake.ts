import { UserError } from '../../platform/errors.ts';
import { nearest } from '../../platform/nearest.ts';

const MOST_SHOWN = 30;

export const sameWord = (one: string, other: string): boolean =>
  one.trim().toLowerCase() === other.trim().toLowerCase();

export const quoted = (value: unknown): string => JSON.stringify(String(value).slice(0, 100));

export function refuse(message: string): never {
  throw new UserError(message);
}

/** `lack` is how the sentence starts, such as `Tickets has no field`. */
export function refuseWord(lack: string, word: string, choices: string[], alsoTaken: string[] = []): never {
  const guess = nearest(word, [...choices, ...alsoTaken]);
  const list = choices.slice(0, MOST_SHOWN).join(', ') + (choices.length > MOST_SHOWN ? ', …' : '');
  const hint = guess ? `Did you mean "${guess}"?` : list ? `Use one of: ${list}.` : 'It has none.';
  return refuse(`${lack} ${quoted(word)}. ${hint}`);
}
