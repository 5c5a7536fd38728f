import { z } from 'zod';
import { label } from './values.ts';

/** The keys that `automation/` reads for itself, since it knows the actions. */
export const automationKeys = {
  rules: z.unknown().optional(),
  macros: z.unknown().optional(),
  tasks: z.unknown().optional(),
  workflows: z.unknown().optional(),
  forms: z.unknown().optional(),
  webhooks: z.unknown().optional(),
};

const EXPECTED_RANGE = 'Expected an IP address or range, such as 10.0.0.0/8';

export const automationSchema = z.strictObject({
  /** Steps read these as `secrets.NAME`. No log or history shows them. */
  secrets: z.record(label, label).default({}),
  /** The private addresses that steps may call. */
  allowPrivate: z
    .array(z.union([z.ipv4(), z.ipv6(), z.cidrv4(), z.cidrv6()], { error: EXPECTED_RANGE }))
    .default([]),
});
