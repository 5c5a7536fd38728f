import { z } from 'zod';
import { label, type PathSchema } from '../values.ts';

export const graphConnection = (path: PathSchema) =>
  z.strictObject({
    type: z.literal('graph'),
    tenantId: label,
    clientId: label,
    clientSecret: label.optional(),
    certificate: z.strictObject({ cert: path, key: path }).optional(),
    cloud: z.enum(['global', 'gcc-high', 'dod', 'china']).default('global'),
  });

export type GraphConnection = z.output<ReturnType<typeof graphConnection>>;
