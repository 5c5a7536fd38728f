import { readLabelledLine } from './labels.ts';
import type { Label } from './labels.ts';
import { isBlank, isQuoted, nextFilled, visible } from './lines.ts';

/** Long lists of recipients wrap, and some clients put a blank line after each header. */
const MAX_LINES = 24;
const MAX_LENGTH = 2000;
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
  return isComplete(values, isRuled) ? end : null;
}

/** People too write `From:` and `To:`, of a journey or of a mail that went missing. */
function isComplete(values: Map<Label, string>, isRuled: boolean): boolean {
  const [from, date] = [values.get('from'), values.get('date')];
  if (from === undefined) return false;
  if (date === undefined) return isRuled && values.has('subject') && values.has('to');
  if (values.has('subject')) return true;
  return (isRuled || from.includes('@')) && TIME.test(visible(date));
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
