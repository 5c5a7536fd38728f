import { z } from 'zod';
import { defineAction } from '../action.ts';
import { pattern, text } from '../language/schemas.ts';

/** Gives the first match or `null`. With `all`, it gives a list of them. */
export const regex = defineAction({
  name: 'regex',
  settings: z.strictObject({ pattern, input: text, all: z.boolean().default(false) }),

  run({ pattern, input, all }, { scope }) {
    const matches = pattern.match(input(scope), { all });
    return all ? matches : (matches[0] ?? null);
  },
});
