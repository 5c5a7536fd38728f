import { attributionAt, isBareSender } from './attribution.ts';
import { endOfHeaderBlock, endOfJoinedBlock } from './header-block.ts';
import { isQuoted, nextFilled } from './lines.ts';
import { isBareTitle, isOriginalMessageRule, isRule } from './rules.ts';

/** The lines that a client puts above the mail it quotes. `end` is the line after them. */
export interface Opening {
  kind: 'headers' | 'attribution';
  start: number;
  end: number;
  /** What follows is old even without quote marks. */
  isCertain: boolean;
}

/** A cheap way out for ordinary lines: an opening has a label, an address, a date or a rule. */
const MAY_OPEN = /[:：@/<]|\d[\d,]|[-‐–—_=*]{2}/;
const MIN_LENGTH = 2;
const GROUPWISE = /^>>> [^>].{0,200} \d{1,4}[./-]\d\d?[./-]\d{2,4} .{0,20}>>>\s*$/;

export function openingAt(lines: string[], start: number): Opening | null {
  const line = lines[start] ?? '';
  if (isBareTitle(line)) {
    const end = endOfHeaderBlock(lines, nextFilled(lines, start + 1), true);
    return end === null ? null : { kind: 'headers', start, end, isCertain: true };
  }
  if (line.length < MIN_LENGTH || !MAY_OPEN.test(line)) return null;
  if (GROUPWISE.test(line)) return { kind: 'headers', start, end: start + 1, isCertain: true };
  if (isQuoted(line)) return null;

  const isTitled = isOriginalMessageRule(line);
  if (!isTitled && !isRule(line)) return unruledAt(lines, start, false);
  const below = unruledAt(lines, nextFilled(lines, start + 1), true);
  if (isTitled) return { kind: 'headers', start, end: below?.end ?? start + 1, isCertain: true };
  // A title that we do not know may be the sender's own, so only headers take it with them.
  if (below && (below.kind === 'headers' || !/\p{L}/u.test(line))) return { ...below, start };
  return unruledAt(lines, start, false);
}

function unruledAt(lines: string[], start: number, isRuled: boolean): Opening | null {
  if (isQuoted(lines[start] ?? '')) return null;
  if (start >= lines.length) return null;
  const end = endOfHeaderBlock(lines, start, isRuled) ?? endOfJoinedBlock(lines, start);
  if (end !== null) return { kind: 'headers', start, end, isCertain: true };

  const found = attributionAt(lines, start);
  if (found) return { kind: 'attribution', start, end: start + found.length, isCertain: found.isCertain };
  const isBare = isBareSender(lines[start] ?? '');
  return isBare ? { kind: 'attribution', start, end: start + 1, isCertain: false } : null;
}
