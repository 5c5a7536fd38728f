import type { z } from 'zod';
import { keyOf, type Locate } from './mistake.ts';
import { validate, type Validated } from './validate.ts';
import { fillVariables, type Environment, type Filling } from './variables.ts';
import { parseYaml } from './yaml.ts';

export interface Document<Data> extends Validated<Data> {
  /** For mistakes that only a later check can find. */
  locate: Locate;
  fillings: Filling[];
}

/**
 * YAML or JSON text and a schema give data, or mistakes with their lines. Bad syntax throws at once.
 * `${NAME}` is filled in only if there is an `env`.
 */
export function readDocument<Data>(
  text: string,
  file: string,
  schema: z.ZodType<Data>,
  env?: Environment,
): Document<Data> {
  const { tree, locate } = parseYaml(text, file);
  const filled = env ? fillVariables(tree, env, locate) : { tree, fillings: [], mistakes: [] };
  const { input, data, mistakes } = validate(filled.tree, schema, locate);
  const unfilled = new Set(filled.mistakes.map(({ path }) => keyOf(path)));
  const others = mistakes.filter(({ path }) => !unfilled.has(keyOf(path)));
  return { input, data, locate, fillings: filled.fillings, mistakes: [...filled.mistakes, ...others] };
}
