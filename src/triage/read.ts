import type { Email } from '../mail/email.ts';
import { MailTooLarge } from '../mail/limits.ts';
import { readMail } from '../mail/read-mail.ts';
import { findToken } from './alerts/find-token.ts';
import { hidePasswords } from './alerts/hide-passwords.ts';
import { digest } from './digest.ts';
import { fingerprintOf, readUnopened } from './read-unopened.ts';
import type { Reading } from './reading.ts';

/** All the work whose cost a mail's author decides. The pipeline runs it where it can be stopped. */
export async function read(raw: Buffer, passwords: string[]): Promise<Reading> {
  let email: Email;
  try {
    email = await readMail(raw);
  } catch (error) {
    if (error instanceof MailTooLarge) return readUnopened(raw, passwords, error.message);
    throw error;
  }

  const files = email.attachments.map(({ name, content }) => digest(name, content));
  const contentHash = digest(collapse(email.text), files.join());
  const hidden = await hidePasswords(email, findToken(email), passwords);
  const { html } = hidden.email;

  return {
    ...hidden,
    email: { ...hidden.email, html: null },
    excess: null,
    contentHash,
    fingerprint: fingerprintOf(email, digest(contentHash, collapse(email.html ?? '')), raw),
    displayHtml: html && (await import('../mail/sanitize.ts')).sanitizeForDisplay(html),
  };
}

/** Lone spaces, which most are, need no replacing. */
const collapse = (text: string): string => text.replace(/\s{2,}|[^\S ]/g, ' ').trim();
