import { z } from 'zod';
import { label, type PathSchema } from '../values.ts';

export const smtpListenerConnection = (path: PathSchema) =>
  z.strictObject({
    type: z.literal('smtp-listener'),
    listen: label,
    tls: z.strictObject({ cert: path, key: path }).optional(),
  });

export type SmtpListenerConnection = z.output<ReturnType<typeof smtpListenerConnection>>;
