import { z } from 'zod';
import { label } from '../../config/values.ts';
import { condition } from '../language/schemas.ts';
import { steps } from './steps.ts';

export const workflowSchema = z.strictObject({
  description: z.string().optional(),
  enabled: z.boolean().default(true),
  on: label,
  when: condition.optional(),
  steps,
});
