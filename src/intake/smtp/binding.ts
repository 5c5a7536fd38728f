import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import type { AddressInfo, Server } from 'node:net';
import { createSecureContext } from 'node:tls';
import { hostAndPort, type SmtpListenerConnection } from '../../config/connections/smtp-listener.ts';
import { messageOf } from '../../platform/errors.ts';
import { Misconfigured } from '../../platform/misconfigured.ts';

const FIXES: Record<string, string> = {
  EADDRINUSE: 'Stop the program that holds the port, or choose another port in `listen`.',
  EACCES: 'Choose a port above 1023 in `listen`, or give Node the CAP_NET_BIND_SERVICE capability.',
};

/** Gives the port, which the system chooses when `listen` says 0. */
export async function bind(server: Server, listen: string): Promise<number> {
  try {
    await once(server.listen(hostAndPort(listen)), 'listening');
    return (server.address() as AddressInfo).port;
  } catch (cause) {
    const fix = FIXES[(cause as NodeJS.ErrnoException).code ?? ''];
    throw new Misconfigured(
      `Cannot listen for SMTP on ${listen}: ${messageOf(cause)}`,
      fix ?? 'Set `listen` to an address of this machine, or to 0.0.0.0 for all of them.',
    );
  }
}

export async function loadCertificate({
  tls,
}: SmtpListenerConnection): Promise<{ cert: Buffer; key: Buffer } | undefined> {
  if (!tls) return undefined;
  try {
    const pair = { cert: await readFile(tls.cert), key: await readFile(tls.key) };
    createSecureContext(pair);
    return pair;
  } catch (cause) {
    throw new Misconfigured(
      `Cannot use the SMTP listener's certificate: ${messageOf(cause)}`,
      'Point `tls.cert` and `tls.key` at a PEM certificate and its unencrypted key.',
    );
  }
}
