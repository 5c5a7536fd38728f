import { readBody } from '../decode/read-body.ts';
import type { Attachment, Email } from '../email.ts';
import { MailTooLarge } from '../limits.ts';
import { readHeaders } from '../read-headers.ts';
import { subjectKey } from '../subject.ts';
import { isForwardSubject } from './signs.ts';

const MAX_COVERING_NOTE = 200;
const SIGNATURE_FILE = /pkcs7-signature|pgp-signature|vcard/;

const isMail = ({ type, name }: Attachment): boolean =>
  /^message\/(?:rfc822|global)$/.test(type) || /\.eml$/i.test(name);

/** The sender of the first attached mail, and our text with that mail's below it, as if sent inline. */
export async function readAttachedForward(
  email: Email,
): Promise<Pick<Email, 'forwardedFrom' | 'text'> | null> {
  const file = email.attachments.find(isMail);
  if (!file) return null;
  const original = readHeaders(file.content);
  if (!original.from || !isSentFor(original, email)) return null;

  const body = await textOf(file);
  const isShown = body !== '' && email.text.endsWith(body);
  const text = isShown ? email.text : [email.text, headingOf(original), body].filter(Boolean).join('\n\n');
  return { forwardedFrom: original.from, text };
}

/** Whether the attached mail is the point of this one, and not just one piece of evidence. */
function isSentFor(original: Email, { subject, text, attachments }: Email): boolean {
  if (isForwardSubject(subject) || ['', subjectKey(original.subject)].includes(subjectKey(subject)))
    return true;
  const note = text.split(/^-- ?$/m, 1)[0]!;
  return (
    note.length <= MAX_COVERING_NOTE &&
    attachments.every((file) => isMail(file) || file.inline || SIGNATURE_FILE.test(file.type))
  );
}

async function textOf({ content }: Attachment): Promise<string> {
  try {
    return (await readBody(content)).text;
  } catch (error) {
    // The file is still on the ticket.
    if (error instanceof MailTooLarge) return '';
    throw error;
  }
}

function headingOf({ from, headers, date, subject }: Email): string {
  return [
    '---------- Forwarded message ----------',
    `From: ${`${from!.name} <${from!.address}>`.trim()}`,
    ...(date ? [`Date: ${headers.get('date')}`] : []),
    `Subject: ${subject}`,
  ].join('\n');
}
