import { prefixKindOf } from '../subject.ts';
import { readLabelledLine } from './labels.ts';
import type { Label } from './labels.ts';
import { isBlank, isQuoted, nextFilled, visible } from './lines.ts';

/** Long lists of recipients wrap, and some clients put a blank line after each header. */
const MAX_LINES = 24;
const MAX_LENGTH = 2000;
const JOINED_RULE = /^(?:_{10,100}|-{4,12} ?[^-]{4,40}-{4,12}) ?/;
/** People write `Date`, and only clients write this. */
const SENT = /^[ *]{0,8}(?:sent|gesendet|envoyé|enviado|inviato|verzonden)[ *\u00a0]{0,3}:/i;
const TIME = /\d[:.h]\d\d/;

/**
 * The line after the headers that Outlook and its like put above the mail they answer, or null if none
 * start at `start`. Below a rule, fewer headers are enough.
 */
export function endOfHeaderBlock(lines: string[], start: number, isRuled: boolean): number | null {
  if (!readLabelledLine(lines[start] ?? '')) return endOfNotesBlock(lines, start);

  const values = new Map<Label, string>();
  let last: Label = 'from';
  let end = start;
  for (let at = start; at < Math.min(lines.length, start + MAX_LINES); at++) {
    const line = lines[at]!.slice(0, MAX_LENGTH);
    if (isQuoted(line)) break;
    if (isBlank(line)) continue;
    const header = readLabelledLine(line);
    if (header ? values.has(header.label) : at > end && values.get(last) !== '') break;
    last = header?.label ?? last;
    values.set(last, header?.value ?? `${values.get(last)} ${line}`);
    end = at + 1;
  }
  const isClients = isRuled || lines.slice(start, end).some((line) => SENT.test(line));
  return isComplete(values, isClients) ? end : null;
}

/** The same, where text made from HTML has run the rule or several headers together on the first line. */
export function endOfJoinedBlock(lines: string[], start: number): number | null {
  const line = lines[start]!.slice(0, MAX_LENGTH);
  const rule = JOINED_RULE.exec(line)?.[0] ?? '';
  const rest = line.slice(rule.length);
  if (readLabelledLine(rest)?.label !== 'from') return null;
  const pieces = rest.split(/ (?=\p{Lu}\p{L}{0,15} ?:)/u);
  const end = endOfHeaderBlock([...pieces, ...lines.slice(start + 1, start + MAX_LINES)], 0, rule !== '');
  return end === null || end < pieces.length ? null : start + 1 + end - pieces.length;
}

/** People too write `From:` and `To:`, of a journey or of a mail that went missing. */
function isComplete(values: Map<Label, string>, isClients: boolean): boolean {
  const [from, date] = [values.get('from'), values.get('date')];
  if (from === undefined || /^\d[\d:./ -]*(?:[ap]m)?$/i.test(from)) return false;
  if (date === undefined) {
    const subject = values.get('subject');
    return subject !== undefined && values.has('to') && (isClients || prefixKindOf(subject) === 'reply');
  }
  if (values.has('subject')) return true;
  return (isClients || from.includes('@')) && TIME.test(visible(date));
}

/** Notes writes the sender and the time with no label, then a table with `To` and `Subject` in it. */
function endOfNotesBlock(lines: string[], start: number): number | null {
  const sender = lines[start] ?? '';
  if (sender.length > 120 || !/@\S+>\s*$|\w\/\w+(?:@\w+)?\s*$/.test(sender)) return null;
  const stamp = nextFilled(lines, start + 1);
  if (!/^\d\d?[./]\d\d?[./]\d{2,4} \d\d?:\d\d(?: [AP]M)?$/.test(visible(lines[stamp] ?? ''))) return null;
  const table = lines.slice(stamp + 1, stamp + MAX_LINES);
  const rows = [/^\s*(?:To|An|Pour)\b/, /^\s*(?:Subject|Thema|Objet)\b/];
  const [to, subject] = rows.map((row) => table.findIndex((line) => row.test(line)));
  return to! >= 0 && subject! > to! ? stamp + subject! + 2 : null;
}
