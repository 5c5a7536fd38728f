import type { Address } from '../email.ts';
import { readLabelledLine } from '../quotes/labels.ts';
import { senderIn } from './sender.ts';
import { isForwardSeparator } from './signs.ts';

/** The lines with which a client starts another mail inside this one. */
export interface Opening {
  style: 'separator' | 'headers' | 'attribution';
  /** The first of the lines. */
  line: string;
  /** Nothing was written above it. */
  isFirst: boolean;
  /** Null if the client printed only a name, as Outlook does for a colleague. */
  sender: Address | null;
}

/** A covering note is short, so this bounds the work on a huge mail. */
const MAX_SEARCHED = 100_000;
const MAX_LINE_LENGTH = 500;
/** Long lists of recipients wrap. */
const MAX_HEADER_LINES = 20;

/** Yahoo's plain text runs the rule and every header together on one line. */
const RUN_TOGETHER = /^(.*?)(-{3,8} ?[^-]{4,60}-{3,8}) ?([^-:：]{1,20}[:：].*)$/;
const NEXT_LABEL = /(?<=[\p{Ll}>"\]] ?)(?=\p{Lu}\p{L}{0,15} ?[:：])|(?<=>)(?=[^<>:：]{1,20}[:：])/u;
const ANY_LABEL = /^[^:：@<]{1,25}[:：](.*)/;
const DATE = /\d[:.]\d\d|\b(?:19|20)\d\d\b/;

export function findOpening(text: string): Opening | null {
  const lines = linesOf(text);
  for (const [at, line] of lines.entries()) {
    const found = openingAt(lines, at);
    if (found) return { ...found, line, isFirst: lines.slice(0, at).every(isRule) };
  }
  return null;
}

function linesOf(text: string): string[] {
  return text
    .slice(0, MAX_SEARCHED)
    .split('\n')
    .map((line) => line.replace(/^[\s>]+/, '').slice(0, MAX_LINE_LENGTH))
    .map((line) =>
      line
        .replace(/\p{Cf}/gu, '')
        .replace(/\s+/g, ' ')
        .trim(),
    )
    .flatMap(takeApart)
    .filter(Boolean);
}

function takeApart(line: string): string[] {
  const [, above, rule, headers] = (line.includes('---') && RUN_TOGETHER.exec(line)) || [];
  return headers ? [above!, rule!, ...headers.split(NEXT_LABEL).map((one) => one.trim())] : [line];
}

const isRule = (line: string): boolean => /^[-_=]{2}/.test(line);

function openingAt(lines: string[], at: number): Pick<Opening, 'style' | 'sender'> | null {
  const line = lines[at]!;
  if (isForwardSeparator(line)) {
    const below = lines.slice(at + 1, at + 1 + MAX_HEADER_LINES);
    const named = senderIn(line.replace(/^.*? (?:from|von|de|van) /i, ''));
    return { style: 'separator', sender: senderBelowSeparator(below) ?? (/ by /i.test(line) ? null : named) };
  }
  if (readLabelledLine(line)?.label === 'from') {
    const near = lines.slice(Math.max(0, at - 3), at + MAX_HEADER_LINES);
    const labels = new Set(near.map((one) => readLabelledLine(one)?.label).filter(Boolean));
    // A form or a timetable has From and To as well.
    const isMail = labels.size >= 3 || labels.has('subject') || labels.has('date');
    return isMail ? { style: 'headers', sender: senderAt(lines, at) } : null;
  }
  const sender = attributedSender(line, lines[at + 1] ?? '');
  return sender && { style: 'attribution', sender };
}

function senderBelowSeparator(lines: string[]): Address | null {
  const from = lines.findIndex((line) => readLabelledLine(line)?.label === 'from');
  const [first = '', second = ''] = lines;
  const attributed = attributedSender(first, second);
  if (attributed) return attributed;
  // In a language that we lack, the sender still comes first.
  const unknown = readLabelledLine(first) ? null : senderIn(ANY_LABEL.exec(first)?.[1] ?? '');
  return unknown ?? (from < 0 ? null : senderAt(lines, from));
}

function senderAt(lines: string[], from: number): Address | null {
  const { value } = readLabelledLine(lines[from]!)!;
  const next = lines[from + 1] ?? '';
  const isWrapped = !readLabelledLine(next) && !ANY_LABEL.test(next.replace(/mailto:/gi, ''));
  return senderIn(value) ?? (isWrapped ? senderIn(`${value} ${next}`) : null);
}

/** "On DATE, Name <a> wrote:" has a date, an address in brackets and a last colon in every language. */
function attributedSender(line: string, next: string): Address | null {
  if (!DATE.test(line) || readLabelledLine(line)) return null;
  const isWrapped = !/[:：.!?]$/.test(line) && !DATE.test(next) && !readLabelledLine(next);
  const whole = isWrapped ? `${line} ${next}` : line;
  if (!/[:：]$/.test(whole) || !/[<[(][^<[(@]{1,80}@/.test(whole)) return null;
  const sender = senderIn(whole);
  // Only quote marks tell the name from the words around it.
  return sender && { address: sender.address, name: /"([^"@]+)"/.exec(whole)?.[1] ?? '' };
}
