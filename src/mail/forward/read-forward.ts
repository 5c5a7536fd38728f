import type { Email } from '../email.ts';
import { prefixKindOf } from '../subject.ts';
import { readAttachedForward } from './attached.ts';
import { findOpening } from './opening.ts';
import type { Opening } from './opening.ts';

const FINNISH = /^\W*lähettäjä/i;

/** Who wrote the topmost forwarded mail. The text gains that of an attached one. */
export async function readForward(email: Email): Promise<Pick<Email, 'forwardedFrom' | 'text'>> {
  const { text, subject, automatic } = email;
  const none = { forwardedFrom: null, text };
  const prefix = prefixKindOf(subject);
  if (automatic || prefix === 'reply') return none;

  const opening = text.includes('@') ? findOpening(text) : null;
  if (!opening) return (await readAttachedForward(email)) ?? none;

  const isForward = prefix === 'forward' || opening.style === 'separator' || isPassedOn(opening, email);
  return isForward ? { forwardedFrom: opening.sender, text } : none;
}

/** Outlook starts a reply and a forward alike, so without a clear prefix the rest of the mail decides. */
function isPassedOn(
  { style, line, isFirst, sender }: Opening,
  { subject, from, to, cc, references }: Email,
): boolean {
  const isAmongThem = [from, ...to, ...cc].some((person) => person && person.address === sender?.address);
  if (isAmongThem || style === 'attribution') return false;
  if (prefixKindOf(subject) === 'either') return !FINNISH.test(line);
  return isFirst || references.length === 0;
}
