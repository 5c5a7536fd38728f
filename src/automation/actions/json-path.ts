import { createRequire } from 'node:module';
import type * as JsonP3 from 'json-p3';
import { z } from 'zod';
import { messageOf, UserError } from '../../platform/errors.ts';
import { defineAction } from '../action.ts';
import { inTime } from '../language/pattern.ts';
import { value } from '../language/schemas.ts';

/** A schema cannot await an import, and only a rule with a path should pay for the library. */
const library = () => createRequire(import.meta.url)('json-p3') as typeof JsonP3;

/** RFC 9535. It is no template, so that a mail's text cannot become part of the query. */
const path = z.string().transform((given, context) => {
  try {
    return library().jsonpath.compile(given.trim());
  } catch (error) {
    context.addIssue(`Expected a JSON path, such as $.alerts[0].host: ${messageOf(error)}`);
    return z.NEVER;
  }
});

/** Gives the first value at the path or `null`. With `all`, it gives a list of them. */
export const jsonPath = defineAction({
  name: 'json-path',
  settings: z.strictObject({ path, input: value, all: z.boolean().default(false) }),

  run({ path, input, all }, { scope }) {
    const document = documentOf(input(scope));
    // A filter can hold a pattern, and `..` can multiply the work.
    const found = inTime('path', () => (all ? path.query(document).values() : path.match(document)?.value));
    return structuredClone(found ?? null);
  },
});

function documentOf(given: unknown): JsonP3.JSONValue {
  try {
    return (typeof given === 'string' ? JSON.parse(given.trim()) : given) as JsonP3.JSONValue;
  } catch {
    // The parser's own message quotes the text, which may hold a secret.
    throw new UserError('"input" is not JSON.');
  }
}
