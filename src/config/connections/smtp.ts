import { z } from 'zod';
import type { PathSchema } from '../values.ts';
import { mailServer } from './mail-server.ts';

export const smtpConnection = (path: PathSchema) => mailServer(path).safeExtend({ type: z.literal('smtp') });

export type SmtpConnection = z.output<ReturnType<typeof smtpConnection>>;
