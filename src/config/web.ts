import { z } from 'zod';
import { hostAndPort } from './connections/smtp-listener.ts';

const EXPECTED = 'Expected an address and a port, such as 127.0.0.1:8080 or 0.0.0.0:8080';

export const webSchema = z.strictObject({
  listen: z
    .string({ error: EXPECTED })
    .transform(hostAndPort)
    .refine(({ port }) => port <= 65535, EXPECTED)
    .optional(),
});
