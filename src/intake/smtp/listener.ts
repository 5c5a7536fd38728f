import { domainToASCII } from 'node:url';
import { SMTPServer, type SMTPServerSession } from 'smtp-server';
import type { SmtpListenerConnection } from '../../config/connections/smtp-listener.ts';
import { messageOf } from '../../platform/errors.ts';
import type { Log } from '../../platform/log.ts';
import { MINUTE, SECOND } from '../../platform/time.ts';
import type { Origin, StoreMails } from '../source.ts';
import { admission, admitsAnyone } from './admission.ts';
import { bind, loadCertificate } from './binding.ts';
import { dataReader } from './data-reader.ts';
import { Reply } from './reply.ts';

export { checkSmtpListener } from './check.ts';

export interface SmtpListener {
  port: number;
  /** Takes no new mail, and lets the mail in hand finish. */
  close(): Promise<void>;
}

export async function startSmtpListener(
  connection: SmtpListenerConnection,
  mailboxOf: (address: string) => string | undefined,
  store: StoreMails,
  log: Log,
): Promise<SmtpListener> {
  const certificate = await loadCertificate(connection);
  const origin: Origin = admitsAnyone(connection) ? 'smtp' : 'smtp-trusted';
  const readData = dataReader(connection.maxSize);
  const inHand = new Set<Promise<void>>();

  // smtp-server turns an xn-- domain into Unicode, and the config may spell it either way.
  const mailboxFor = (address: string): string | undefined =>
    mailboxOf(address) ?? mailboxOf(address.replace(/[^@]+$/, (domain) => domainToASCII(domain)));

  async function storeFor({ envelope }: SMTPServerSession, raw: Buffer): Promise<void> {
    const mailboxes = new Set(envelope.rcptTo.flatMap(({ address }) => mailboxFor(address) ?? []));
    const receivedAt = new Date();
    await store([...mailboxes].map((mailbox) => ({ mailbox, raw, origin, receivedAt })));
  }

  function refusalFor(error: unknown, session: SMTPServerSession): Reply {
    log.warn({ peer: session.remoteAddress }, `Did not take a mail by SMTP: ${messageOf(error)}`);
    return error instanceof Reply ? error : new Reply(451, 'Could not store the mail, try again later');
  }

  const server = new SMTPServer({
    ...certificate,
    ...admission(connection, log),
    // Without a certificate of ours, STARTTLS would use the library's, whose key is public.
    disabledCommands: [...(certificate ? [] : ['STARTTLS']), ...(connection.users.length ? [] : ['AUTH'])],
    size: connection.maxSize,
    maxClients: connection.maxConnections,
    socketTimeout: 5 * MINUTE, // RFC 5321, 4.5.3.2.7
    closeTimeout: 20 * SECOND,
    disableReverseLookup: true,
    logger: false,

    onRcptTo({ address }, session, done) {
      if (mailboxFor(address)) return done();
      log.info({ peer: session.remoteAddress, to: address }, 'Refused a recipient that is not a mailbox');
      done(new Reply(550, 'No such mailbox here'));
    },

    onData(data, session, done) {
      const work = readData(data, (raw) => storeFor(session, raw))
        .then(
          () => done(null, 'Stored'),
          (error) => done(refusalFor(error, session)),
        )
        .finally(() => inHand.delete(work));
      inHand.add(work);
    },
  });
  server.on('error', (error) => log.debug(`An SMTP connection failed: ${messageOf(error)}`));

  return {
    port: await bind(server.server, connection.listen),
    async close() {
      const closed = new Promise<void>((resolve) => server.close(resolve));
      // A peer that stalls in mid-mail is cut off by `closeTimeout`, and will send the mail again.
      await Promise.all(inHand);
      for (const idle of server.connections) idle.send(421, 'Shutting down');
      await closed;
    },
  };
}
