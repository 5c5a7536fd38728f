import { createHash } from 'node:crypto';
import libmime from 'libmime';

export interface Content {
  text: string | null;
  html: string | null;
  files: { name: string; type: string; content: Buffer; contentId?: string }[];
}

/** Parts are strings with one character for each byte. */
const bytesOf = (text: string): string => Buffer.from(text).toString('latin1');

/** nodemailer's composer adds a date, a Message-ID and boundaries that differ each time. This adds none. */
export function writeMime(fields: string[], { text, html, files }: Content): Buffer {
  const bodies = [
    ...(text !== null || html === null ? [textPart('plain', text ?? '')] : []),
    ...(html !== null ? [textPart('html', html)] : []),
  ];
  const body = multipart('mixed', [multipart('alternative', bodies), ...files.map(filePart)]);
  return Buffer.from([...fields.map(bytesOf), 'MIME-Version: 1.0', body].join('\r\n'), 'latin1');
}

function textPart(subtype: string, text: string): string {
  return `Content-Type: text/${subtype}; charset=utf-8\r\n${inBase64(Buffer.from(text))}`;
}

function filePart({ name, type, content, contentId }: Content['files'][number]): string {
  const disposition = libmime.buildHeaderValue({
    value: 'attachment',
    params: { filename: name.toWellFormed() },
  });
  return [
    `Content-Type: ${type.startsWith('multipart/') ? 'application/octet-stream' : type}`,
    `Content-Disposition: ${disposition}`,
    ...(contentId ? [`Content-ID: <${bytesOf(contentId)}>`] : []),
    // RFC 2046 5.2.1 forbids base64 for a mail.
    type === 'message/rfc822' ? `\r\n${content.toString('latin1')}` : inBase64(content),
  ].join('\r\n');
}

function inBase64(content: Buffer): string {
  return `Content-Transfer-Encoding: base64\r\n\r\n${content.toString('base64').replace(/.{1,76}/g, '$&\r\n')}`;
}

function multipart(subtype: string, parts: string[]): string {
  if (parts.length === 1) return parts.join('');
  const boundary = createHash('sha256').update(parts.join('')).digest('hex').slice(0, 32);
  const body = parts.map((part) => `--${boundary}\r\n${part}\r\n`).join('');
  return `Content-Type: multipart/${subtype}; boundary="${boundary}"\r\n\r\n${body}--${boundary}--\r\n`;
}
