import { z } from 'zod';
import { HOUR } from '../platform/time.ts';
import { duration } from './values.ts';

/** The floor catches `6m`, written for months, before it erases everything older than six minutes. */
const age = duration.refine((ms) => ms >= 24 * HOUR, 'Expected a day or more, such as 90d ("m" is minutes)');

/** How long to keep things after a mail's outcome. What is left out is kept for good. */
export const retentionSchema = z.strictObject({
  /** The original of a mail. */
  rawMail: age.optional(),
  /** What a mail and its notices said, and the trace. The original goes with it. */
  history: age.optional(),
});

export type Retention = z.output<typeof retentionSchema>;
