import { z } from 'zod';
import { defineAction } from '../action.ts';
import { value } from '../language/schemas.ts';

/** Unlike `render`, it keeps a number, list or object as it is. */
export const set = defineAction({
  name: 'set',
  settings: z.strictObject({ value }),
  // A copy, or `{{custom}}` stored in `custom` would hold itself.
  run: (settings, { scope }) => structuredClone(settings.value(scope)),
});
