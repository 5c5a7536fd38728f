import type { Email } from '../email.ts';
import { endOfHeaders } from '../headers/fields.ts';
import { htmlToText } from '../html/html-to-text.ts';
import { toAttachments } from './attachments.ts';
import { decodeUnlabelled, storable, withoutByteOrderMark } from './characters.ts';
import { readParts } from './parts.ts';
import type { Part } from './parts.ts';

type Body = Pick<Email, 'text' | 'html' | 'attachments'>;

export async function readBody(raw: Buffer): Promise<Body> {
  const mail = withoutByteOrderMark(raw);
  const headers = mail.subarray(0, endOfHeaders(mail));
  if (!/^[!-9;-~]+[ \t]*:/m.test(headers.toString('latin1', 0, 4096))) return asPlainText(mail);

  const parts = await readParts(mail);
  if (!parts || lacksItsParts(parts.root)) return asPlainText(mail.subarray(headers.length));

  const html = storable(htmlOf(parts.root)) || null;
  return { text: tidy(textOf(parts.root)), html, attachments: toAttachments(parts.files, html) };
}

/** What has no structure that we can read is still shown, so that nothing a person wrote is lost. */
function asPlainText(bytes: Buffer): Body {
  return { text: tidy(decodeUnlabelled(bytes)), html: null, attachments: [] };
}

function lacksItsParts({ contentType, children }: Part): boolean {
  return children.length === 0 && contentType !== false && contentType.startsWith('multipart/');
}

function textOf({ contentType, textContent, children }: Part): string {
  if (textContent) return contentType === 'text/html' ? htmlToText(textContent) : textContent;
  if (contentType !== 'multipart/alternative') return children.map(textOf).filter(hasText).join('\n');

  // The sender's own plain text comes first, unless it is blank.
  const isPlain = (part: Part): number => Number(part.contentType === 'text/plain');
  for (const alternative of children.toSorted((a, b) => isPlain(b) - isPlain(a))) {
    const text = textOf(alternative);
    if (hasText(text)) return text;
  }
  return '';
}

function htmlOf({ contentType, textContent, children }: Part): string {
  if (textContent) return contentType === 'text/html' ? textContent : '';
  const pieces = children.map(htmlOf).filter(hasText);
  // RFC 2046, 5.1.4: the last alternative is the richest.
  return contentType === 'multipart/alternative' ? (pieces.at(-1) ?? '') : pieces.join('\n');
}

function hasText(text: string): boolean {
  return /\S/.test(text);
}

function tidy(text: string): string {
  return storable(text)
    .replace(/\r\n?/g, '\n')
    .replace(/^\uFEFF?\n*/, '')
    .trimEnd();
}
