import { z } from 'zod';
import { label } from '../../config/values.ts';
import { steps } from './steps.ts';

export const webhookSchema = z.strictObject({
  description: z.string().optional(),
  enabled: z.boolean().default(true),
  secret: label,
  steps,
});
