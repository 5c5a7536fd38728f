import { z } from 'zod';
import { label, type PathSchema } from '../values.ts';

export const imapConnection = (path: PathSchema) =>
  z.strictObject({
    type: z.literal('imap'),
    host: label,
    port: z.int().min(1).max(65535).optional(),
    tls: z.enum(['implicit', 'starttls', 'none']).optional(),
    ca: path.optional(),
    user: label.optional(),
    password: z.string().optional(),
  });

export type ImapConnection = z.output<ReturnType<typeof imapConnection>>;
