import type { Email } from '../email.ts';
import { isForwardSubject } from '../forward/signs.ts';
import { cutAtMarker } from '../reply-marker.ts';
import { newTextOf } from './new-text.ts';
import { announcesAnswersBelow, hasAnswerTag } from './signs.ts';

const MAY_HOLD_HISTORY =
  /<blockquote|yahoo_quoted|OLK_SRC|reference-message|zmail_extra|divRplyFwdMsg|OutlookMessageHeader|zwchr/i;

type Written = Pick<Email, 'subject' | 'text' | 'html'> & Partial<Pick<Email, 'from'>>;

/** What is new in a mail. */
export async function readReply(email: Written): Promise<string> {
  const reply = await withoutHistory(email);
  const name = email.from?.name;
  if (!name || reply === email.text || hasAnswerTag(reply, name)) return reply;
  return hasAnswerTag(email.text, name) ? cutAtMarker(email.text) : reply;
}

/** The text decides, unless the structure of the HTML knows better. */
async function withoutHistory({ subject, text, html }: Written): Promise<string> {
  const isForward = isForwardSubject(subject);
  const reply = newTextOf(text, isForward);
  if (isForward || !html || !MAY_HOLD_HISTORY.test(html)) return reply;

  const { markQuotedHistory } = await import('./mark-html.ts');
  const marked = markQuotedHistory(html);
  if (marked === html) return reply;

  const { htmlToText } = await import('../html/html-to-text.ts');
  const markedText = htmlToText(marked).trim();
  const htmlReply = newTextOf(markedText);
  const isAnsweredBelow = announcesAnswersBelow(htmlReply);

  const isHtmlOnly = htmlToText(html).trim() === text.trim();
  if (isHtmlOnly) return isAnsweredBelow ? cutAtMarker(markedText) : htmlReply;
  const findsMore = reply === text && htmlReply !== markedText && !isAnsweredBelow;
  return findsMore && hasEveryWord(markedText, text) ? htmlReply : reply;
}

/** A mail's plain text may say more than its HTML does. Links are spelled differently in the two. */
function hasEveryWord(text: string, other: string): boolean {
  const wordsIn = (words: string): string[] =>
    words.replace(/<[^<>\s]*>|\[[^[\]\s]*\]/g, ' ').match(/[\p{L}\p{N}]+/gu) ?? [];
  const known = new Set(wordsIn(text));
  return wordsIn(other).every((word) => known.has(word));
}
