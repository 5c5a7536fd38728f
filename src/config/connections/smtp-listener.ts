import { isIP } from 'node:net';
import { z } from 'zod';
import { label, size, type PathSchema } from '../values.ts';

const LISTEN = /^(?:\[([\da-f:.]+)\]|([\w.-]+)):(\d{1,5})$/i;
const EXPECTED_LISTEN = 'Expected an address and a port, such as 127.0.0.1:2525 or 0.0.0.0:25';

export function hostAndPort(listen: string): { host: string; port: number } {
  const [, ipv6, host = '', port] = LISTEN.exec(listen) ?? [];
  return { host: ipv6 ?? host, port: Number(port) };
}

function isAddressOrRange(text: string): boolean {
  const [, address = '', prefix = '0'] = /^([^/%]+)(?:\/(\d+))?$/.exec(text) ?? [];
  return isIP(address) !== 0 && Number(prefix) <= (isIP(address) === 4 ? 32 : 128);
}

export const smtpListenerConnection = (path: PathSchema) =>
  z.strictObject({
    type: z.literal('smtp-listener'),
    listen: z
      .string({ error: EXPECTED_LISTEN })
      .refine((listen) => hostAndPort(listen).port <= 65535, EXPECTED_LISTEN),
    tls: z.strictObject({ cert: path, key: path }).optional(),
    users: z.array(z.strictObject({ user: label, password: z.string().min(1) })).default([]),
    allow: z
      .array(label.refine(isAddressOrRange, 'Expected an IP address or a range, such as 192.0.2.0/24'))
      .default([]),
    /** Above `limits.mailSize`, so that an oversized mail is stored and its sender gets our notice. */
    maxSize: size.refine((bytes) => bytes > 0, 'Expected a size above 0').prefault('150MB'),
    maxConnections: z.int().positive().default(100),
  });

export type SmtpListenerConnection = z.output<ReturnType<typeof smtpListenerConnection>>;
