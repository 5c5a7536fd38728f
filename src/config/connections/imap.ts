import { z } from 'zod';
import { label, type PathSchema } from '../values.ts';
import { mailServer } from './mail-server.ts';

export const imapConnection = (path: PathSchema) =>
  mailServer(path).safeExtend({ type: z.literal('imap'), user: label });

export type ImapConnection = z.output<ReturnType<typeof imapConnection>>;
