import { splitAtMarker } from '../reply-marker.ts';
import { attributionEndingAt } from './attribution.ts';
import { findHeaderBlock } from './header-block.ts';
import { isBlank, isQuoted, joinTrimmed } from './lines.ts';

const SIGNATURE_START = /^(?:-- ?$|sent from my )/i;

/** The text less the reply marker and the trailing quoted history. When in doubt, it keeps. */
export function newTextOf(text: string): string {
  const marked = splitAtMarker(text);
  // A mail that is nothing but a quote was sent for the sake of that quote.
  if (!marked) return withoutHistory(text.split('\n')) || text;

  // The marker was a quote itself, so what introduces it goes too.
  const above = withoutHistory([...marked.above.split('\n'), '> ']);
  const answers = withoutHistory(marked.answers.split('\n'));
  return [above, answers].filter(Boolean).join('\n\n');
}

function withoutHistory(lines: string[]): string {
  const block = findHeaderBlock(lines);
  if (!block) return withoutTrailingQuote(lines);

  const above = lines.slice(0, block.start);
  const below = lines.slice(block.end);
  // Where the old mail has quote marks, lines without them are answers.
  const isMarked = isQuoted(below.find((line) => !isBlank(line)) ?? '');
  return withoutTrailingQuote(isMarked ? [...above, ...below] : above, isMarked);
}

function withoutTrailingQuote(lines: string[], isHistory = false): string {
  const end = lines.findLastIndex(isQuoted) + 1;
  const below = joinTrimmed(lines.slice(end));
  if (end === 0 || (below && !SIGNATURE_START.test(below.split('\n', 1)[0]!))) return joinTrimmed(lines);

  const lead = lines.findLastIndex((line, at) => at < end && !isQuoted(line) && !isBlank(line));
  const attribution = attributionEndingAt(lines, lead);
  if (!isHistory && attribution === 0 && isSendersOwn(lines[lead] ?? '', lines.slice(lead + 1, end))) {
    return joinTrimmed(lines);
  }
  return [joinTrimmed(lines.slice(0, lead + 1 - attribution)), below].filter(Boolean).join('\n\n');
}

/** Something pasted after "It says:", or a line such as ">5 users are affected". */
function isSendersOwn(lead: string, quote: string[]): boolean {
  const first = quote.findIndex(isQuoted);
  const opening = quote.slice(first, first + 2).map((line) => line.replace(/^\s*> ?/, ''));
  // Apple Mail puts the attribution inside the quote.
  if (attributionEndingAt(opening, 0) > 0 || attributionEndingAt(opening, 1) === 2) return false;
  const isIntroduced = lead.trimEnd().endsWith(':') && !/wrote:\s*$/.test(lead);
  return isIntroduced || !quote.some((line) => /^\s*>(?:[\s>]|$)/.test(line));
}
