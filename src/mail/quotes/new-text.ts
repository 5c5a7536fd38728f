import { isForwardSeparator } from '../forward/signs.ts';
import { cutAtMarker, splitAtMarker } from '../reply-marker.ts';
import { readLabelledLine } from './labels.ts';
import { isEmpty, isQuoted, joinTrimmed, nextFilled, previousFilled } from './lines.ts';
import { openingAt } from './opening.ts';
import type { Opening } from './opening.ts';
import { announcesAnswersBelow, asksAboutMail } from './signs.ts';
import { withoutTrailingQuote } from './trailing-quote.ts';

/** The text less the reply marker and the trailing quoted history. When in doubt, it keeps. */
export function newTextOf(text: string, isForward = false): string {
  if (isForward) return cutAtMarker(text);
  const marked = splitAtMarker(text);
  // A mail that is nothing but a quote was sent for the sake of that quote.
  if (!marked) return withoutHistory(text.split('\n')) || text;

  // The marker was a quote itself, so what introduces it goes too.
  const above = withoutHistory([...marked.above.split('\n'), '> ']);
  const answers = withoutHistory(marked.answers.split('\n'));
  return [above, answers].filter(Boolean).join('\n\n');
}

function withoutHistory(lines: string[]): string {
  let isFenced = false;
  let isInQuote = false;
  for (let at = 0; at < lines.length; at++) {
    const line = lines[at]!;
    if (isEmpty(line)) continue;
    if (line.startsWith('```')) isFenced = !isFenced;
    if (isFenced) continue;
    // Deeper in a quote, a forward is part of the history.
    if (!isInQuote && isForwardSeparator(line)) return joinTrimmed(lines);
    isInQuote = isQuoted(line);

    const opening = openingAt(lines, at);
    if (!opening) continue;
    const text = cutAt(opening, lines);
    if (text !== null) return text;
    at = opening.end - 1;
    isInQuote = true;
  }
  return withoutTrailingQuote(lines);
}

/** Null if the opening settles nothing, and the search goes on below it. */
function cutAt(opening: Opening, lines: string[]): string | null {
  const { kind, start, end, isCertain } = opening;
  const body = nextFilled(lines, end);
  const first = lines[body] ?? '';
  if (kind === 'attribution' && first.startsWith('|')) {
    return withoutTrailingQuote(lines.map((line, at) => (at < body ? line : line.replace(/^\|/, '>'))));
  }
  if (kind === 'attribution' && (!isCertain || hasQuoteMarks(lines, body))) return null;

  const above = lines.slice(0, start);
  // "This is the mail that I got:"
  const lead = lines[previousFilled(lines, start)]?.trimEnd() ?? '';
  if (/[:：]$/.test(lead) || (isPasted(lines.slice(start, end)) && asksAboutMail(lead)))
    return joinTrimmed(lines);
  // Where the old mail has quote marks, lines without them are answers.
  if (isQuoted(first)) return withoutTrailingQuote([...above, ...lines.slice(end)], true);

  const text = withoutTrailingQuote(above);
  return announcesAnswersBelow(text) || isOnlyGreeting(text) ? joinTrimmed(lines) : text;
}

/** Headers as a server or a filter shows them, with neither a client's rule nor Outlook's `Sent`. */
function isPasted(opening: string[]): boolean {
  return readLabelledLine(opening[0]!) !== null && opening.some((line) => /^date:/i.test(line));
}

/** Whether the mail that starts at `from` has quoted lines of its own, before any older mail opens. */
function hasQuoteMarks(lines: string[], from: number): boolean {
  for (let at = from; at < lines.length; at++) {
    if (isQuoted(lines[at]!)) return true;
    if (openingAt(lines, at)) return false;
  }
  return false;
}

/** After "Hi Ann," alone, the message must be further down. */
function isOnlyGreeting(text: string): boolean {
  return /^(?:hi|hey|hello|dear|good (?:morning|afternoon|evening)|hallo|guten (?:tag|morgen)|bonjour|hola|ciao|hej|beste)\b[^\n,.!?]{0,30},$/i.test(
    text,
  );
}
