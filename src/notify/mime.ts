import libmime from 'libmime';
import MailComposer from 'nodemailer/lib/mail-composer';
import type { Notice } from './write-notice.ts';

/** A notice as bytes. Addresses go in as objects, so that no text in one can add a recipient. */
export function toMime(notice: Notice & { createdAt: Date }, fromName: string | undefined): Promise<Buffer> {
  const { sender, recipient, subject, text, html, messageId, headers, createdAt, files = [] } = notice;
  const composer = new MailComposer({
    from: { name: fromName ?? '', address: sender },
    to: { name: '', address: recipient },
    subject: literal(subject),
    text,
    html: html ?? undefined,
    attachments: files.map(({ name, type, content, contentId }) => ({
      filename: name,
      contentType: type,
      content,
      cid: contentId ?? undefined,
    })),
    messageId,
    headers,
    date: createdAt,
    newline: 'windows',
    disableFileAccess: true,
    disableUrlAccess: true,
  });
  return composer.compile().build();
}

/** nodemailer passes on what looks like an encoded word (RFC 2047), which a client would then decode. */
const literal = (text: string): string => (text.includes('=?') ? libmime.encodeWord(text, 'B', 52) : text);
