import { z } from 'zod';
import { isSafeZoneUrl } from './connections/autotask.ts';
import { duration, label, limit } from './values.ts';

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

const author = z.union([label, z.int()]).transform((given) => String(given).toLowerCase());

const anySource = {
  secret: label.min(16, 'Expected 16 characters or more. "openssl rand -hex 16" makes a good secret'),
  /** The ids or names of those whose changes start no workflow. */
  ignoreAuthors: z.array(author).default([]),
};

const eventSource = z.discriminatedUnion('type', [
  z.strictObject({ type: z.literal('autotask'), ...anySource }),
  z.strictObject({
    type: z.literal('connectwise'),
    ...anySource,
    /** The only host that a signing key is fetched from. */
    site: label.refine(isSafeZoneUrl, 'Expected a URL such as https://na.myconnectwise.net'),
    /** The API member that workflows write as. */
    member: author.optional(),
  }),
  z.strictObject({ type: z.literal('halo'), ...anySource }),
]);

export type EventSource = z.output<typeof eventSource>;

const sourceName = z
  .string()
  .regex(/^(?!desk$)[\w-]+$/, 'Expected a name of letters, digits and dashes, other than desk');

export const automationSchema = z.strictObject({
  /** Steps read these as `secrets.NAME`. No log or history shows them. */
  secrets: z.record(label, label).default({}),
  /** Each is received at `/events/NAME`. */
  events: z.record(sourceName, eventSource).default({}),
  /** The most runs of one workflow for one record. It ends a loop that nothing else has caught. */
  eventCap: z.strictObject({ runs: limit.prefault(20), within: duration.prefault('10m') }).prefault({}),
  /** The private addresses that steps may call. */
  allowPrivate: z
    .array(z.union([z.ipv4(), z.ipv6(), z.cidrv4(), z.cidrv6()], { error: EXPECTED_RANGE }))
    .default([]),
});
