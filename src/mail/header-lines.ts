import { isBlank, joinTrimmed, unquoted } from './quotes/lines.ts';

const HEADER_LINE = /^(?:from|to|cc|bcc|subject):/i;

/** Removes the lines that start `From:`, `To:`, `CC:`, `BCC:` or `Subject:`, and `On … wrote:` lines. */
export function removeHeaderLines(text: string): string {
  const lines = text.split('\n');
  const kept: string[] = [];
  let afterRemoval = false;
  for (let at = 0; at < lines.length; at++) {
    const line = lines[at]!;
    const length = HEADER_LINE.test(line) ? 1 : attributionLength(line, lines[at + 1] ?? '');
    if (length > 0) at += length - 1;
    // A removed paragraph leaves one blank line, not two.
    else if (!(afterRemoval && isBlank(line) && isBlank(kept.at(-1) ?? ''))) kept.push(line);
    afterRemoval = length > 0;
  }
  return joinTrimmed(kept);
}

function attributionLength(line: string, nextLine: string): number {
  const first = unquoted(line);
  if (!/^On\s/.test(first)) return 0;
  if (/\swrote:$/.test(first)) return 1;
  // Gmail wraps a long one, in or just before the address.
  const rest = unquoted(nextLine);
  return /\d:\d\d/.test(first) && /(?:^|>\s)wrote:$/.test(rest) && !/^On\s/.test(rest) ? 2 : 0;
}
