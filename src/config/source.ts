import { z } from 'zod';
import { duration, label } from './values.ts';

export const sourceSchema = z.strictObject({
  connection: label,
  /** The mail folder to read. A watched folder and an SMTP listener have none. */
  folder: label.default('Inbox'),
  /** Graph only: whose mailbox to read, if not that of the mailbox's own address. */
  user: label.optional(),
  /** On the first connection, also take the mail received from this date on. */
  since: z
    .union([z.iso.date(), z.iso.datetime({ offset: true })], { error: 'Expected a date, such as 2026-01-31' })
    .transform((text) => new Date(text))
    .optional(),
  pollEvery: duration.prefault('30s'),
  markRead: z.boolean().default(true),
  moveTo: label.optional(),
});

export type SourceSettings = z.output<typeof sourceSchema>;
