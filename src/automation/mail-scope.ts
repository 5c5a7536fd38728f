import type { Address } from '../mail/email.ts';
import type { Given } from '../triage/case.ts';
import { receiverReportsPass } from '../triage/sender/receiver.ts';
import type { Scope } from './action.ts';

const party = (who: Address | null): Scope | null => who && { address: who.address, display: who.name };

const CHECKS = ['spf', 'dkim', 'dmarc'];

/** The `email` and `request` namespaces, under the names that users of other rule products know. */
export function mailScope(mail: Given, { id, size }: { id: number | null; size: number }): Scope {
  const { email, mailbox, receivedAt, displayHtml } = mail;
  const headers = Object.fromEntries(email.headers);
  const quoted = email.text.startsWith(email.reply) ? email.text.slice(email.reply.length).trim() : '';
  const files = email.attachments.map(({ name, type, size }) => ({
    filename: name,
    content_type: type,
    size,
  }));

  return {
    meta: { mail: { id }, mailbox: mailbox.name },
    email: {
      subject: email.subject,
      messageid: email.messageId,
      mailbox: mailbox.address,
      date: (email.date ?? receivedAt).toISOString(),
      from: party(email.from),
      reply_to: party(email.replyTo),
      forwarded_from: party(email.forwardedFrom),
      to: email.to.map(party),
      cc: email.cc.map(party),
      body: email.text,
      bodyparts: {
        plaintext: email.text,
        html: displayHtml ?? '',
        html_to_plaintext: displayHtml ? email.text : '',
      },
      body_stripped: { visible: email.reply, quoted, signature: '' },
      headers,
      attachments: files,
    },
    request: {
      uuid: id,
      type: 'email',
      date: receivedAt.toISOString().slice(0, 19).replace('T', ' '),
      timestamp: Math.floor(receivedAt.getTime() / 1000),
      size,
      content: email.text,
      text_content: email.text,
      sender: email.from?.address ?? null,
      message_id: email.messageId,
      destinations: [...email.to, ...email.cc].map(({ address }) => address).join(','),
      header: headers,
      file: Object.fromEntries(files.map((file) => [file.filename, file])),
      checks: Object.fromEntries(CHECKS.map((method) => [method, receiverReportsPass(mail, method)])),
    },
  };
}
