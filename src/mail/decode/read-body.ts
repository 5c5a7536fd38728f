import type { Email } from '../email.ts';
import { endOfHeaders } from '../headers/fields.ts';
import { htmlToText } from '../html/html-to-text.ts';
import { toAttachments } from './attachments.ts';
import { storable, withoutByteOrderMark } from './characters.ts';
import { decodeText } from './charset.ts';
import { afterPgpMessage, withoutPgpSignature } from './inline-pgp.ts';
import { mend } from './mend.ts';
import { readParts } from './parts.ts';
import type { Part } from './parts.ts';
import { takeUuencoded } from './uuencode.ts';
import { unpackWinmail } from './winmail.ts';

type Body = Pick<Email, 'text' | 'html' | 'attachments'> & { isEncrypted: boolean };

export async function readBody(raw: Buffer): Promise<Body> {
  const bytes = withoutByteOrderMark(raw);
  const headers = bytes.subarray(0, endOfHeaders(bytes));
  if (!/^[!-9;-~]+[ \t]*:/m.test(headers.toString('latin1', 0, 4096))) return asPlainText(bytes);

  const { mail, isEncrypted } = mend(bytes);
  const parts = await readParts(mail).catch(() => null);
  if (!parts) return asPlainText(bytes.subarray(headers.length));

  const own = takeUuencoded(tidy(textOf(parts.root)));
  const winmail = await unpackWinmail([...parts.files, ...own.files]);
  const ownHtml = htmlOf(parts.root);
  const hasOwn = hasText(own.text);
  const html = storable(ownHtml || (hasOwn ? '' : (winmail.html ?? ''))) || null;
  const text = tidy(hasOwn ? own.text : winmail.text?.trim() || htmlToText(winmail.html ?? ''));
  const clearText = afterPgpMessage(text);
  return {
    text: clearText ?? withoutPgpSignature(text).trimEnd(),
    html,
    attachments: toAttachments(winmail.files, html),
    isEncrypted: isEncrypted || clearText !== null,
  };
}

/** What has no structure that we can read is still shown, so that nothing a person wrote is lost. */
function asPlainText(bytes: Buffer): Body {
  return { text: tidy(decodeText(bytes)), html: null, attachments: [], isEncrypted: false };
}

function textOf({ type, text, children }: Part): string {
  if (text) return type === 'text/html' ? htmlToText(text) : text;
  if (type !== 'multipart/alternative') return children.map(textOf).filter(hasText).join('\n');

  // The sender's own plain text comes first, unless it is blank.
  const rank = (part: Part): number => ['text/html', 'text/plain'].indexOf(part.type);
  for (const alternative of children.toSorted((a, b) => rank(b) - rank(a))) {
    const text = textOf(alternative);
    if (hasText(text)) return text;
  }
  return '';
}

function htmlOf({ type, text, children }: Part): string {
  if (text) return type === 'text/html' ? text : '';
  const pieces = children.map(htmlOf).filter(hasText);
  // RFC 2046, 5.1.4: the last alternative is the richest.
  return type === 'multipart/alternative' ? (pieces.at(-1) ?? '') : pieces.join('\n');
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
