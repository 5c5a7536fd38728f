import { z } from 'zod';
import { defineAction } from '../action.ts';
import { text } from '../language/schemas.ts';

export const render = defineAction({
  name: 'render',
  settings: z.strictObject({ text }),
  run: (settings, { scope }) => settings.text(scope),
});
