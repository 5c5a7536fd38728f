import { z } from 'zod';
import { inputs } from './inputs.ts';
import { steps } from './steps.ts';

export const formSchema = z.strictObject({
  description: z.string().optional(),
  enabled: z.boolean().default(true),
  input: inputs,
  steps,
});
