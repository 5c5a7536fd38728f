import type { z } from 'zod';
import { UserError } from '../../platform/errors.ts';
import { sentenceOf, type Locate, type Mistake, type Path } from './mistake.ts';
import { validate } from './validate.ts';
import { isBranch } from './written.ts';

/** For data that comes from no file, and so has no lines. */
export const nowhere: Locate = (path, problem) => ({ file: '', line: 0, path, ...problem });

export const plainError = (mistakes: Mistake[]): UserError =>
  new UserError(mistakes.map(sentenceOf).join('\n'));

/** Checks data in the config file's words. Variables are refused, since they would give out its secrets. */
export function readPlain<Data>(given: unknown, schema: z.ZodType<Data>): Data {
  const { data, mistakes } = validate(given, schema, nowhere);
  const message = 'A ${…} variable works only in the config file.';
  const all = [...variablesIn(given, []).map((path) => nowhere(path, { message })), ...mistakes];
  if (data === undefined || all.length > 0) throw plainError(all);
  return data;
}

function variablesIn(tree: unknown, path: Path): Path[] {
  // "${{hours}}" is a dollar sign and a placeholder.
  if (typeof tree === 'string') return /\$\{(?!\{)/.test(tree) ? [path] : [];
  if (!isBranch(tree)) return [];
  return Object.entries(tree).flatMap(([key, item]) => variablesIn(item, [...path, key]));
}
