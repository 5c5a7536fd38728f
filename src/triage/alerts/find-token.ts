import type { Email } from '../../mail/email.ts';
import { htmlToText } from '../../mail/html/html-to-text.ts';
import { locateToken, readToken } from './read-token.ts';
import type { Token } from './token.ts';

const TOKEN_TAG =
  /<(?=\/?(?:Autotask|ID|PW|Customer|Email|Contact|SubIssue|TicketNumber|(?:Customer|Device|Alert|Ticket)ID)\b)([^<>]*)>/gi;

/** The token in the text, or failing that in the HTML. */
export function findToken({ text, html }: Email): Token | null {
  return (
    readToken(text) ?? (html && /autotask/i.test(html) ? readToken(htmlToText(showRawToken(html))) : null)
  );
}

/** A token that was pasted raw into HTML is so many unknown tags, which converting to text would drop. */
function showRawToken(html: string): string {
  const found = locateToken(html);
  if (!found) return html;
  const shown = html
    .slice(found.start, found.end)
    .replace(TOKEN_TAG, (_, inside: string) => `&lt;${inside.replaceAll('&', '&amp;')}&gt;`);
  return html.slice(0, found.start) + shown + html.slice(found.end);
}
