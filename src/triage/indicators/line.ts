const INVISIBLE = /[\u200B-\u200F\u202A-\u202E\u2060\uFEFF]/g;
const NOT_BLANK = /[^\s\u200B-\u200F\u202A-\u202E\u2060]/;

/** `#T 1` and `#T:1` count too, so that a slip of the thumb is refused rather than filed as a note. */
const HAS_INDICATOR = /# ?[tsr] ?=|^#t[ :] ?[\d.,]/i;

function firstLine(text: string): { line: string; rest: string } {
  const start = Math.max(0, text.search(NOT_BLANK));
  const end = text.indexOf('\n', start);
  return end < 0
    ? { line: text.slice(start), rest: '' }
    : { line: text.slice(start, end), rest: text.slice(end + 1) };
}

/** The first line that is not blank, tidied, if it has indicators. */
export function indicatorLine(text: string): string | null {
  // Not \s+, which can overflow the stack on millions of spaces.
  const words = firstLine(text).line.replace(INVISIBLE, '').normalize('NFKC').split(/\s/).filter(Boolean);
  const line = words.join(' ');
  // A link such as https://video.example/#t=30 is no indicator, and nor is a quoted line.
  const unlinked = words.filter((word) => !word.includes('://'));
  return !line.startsWith('>') && HAS_INDICATOR.test(unlinked.join(' ')) ? line : null;
}

export const withoutIndicatorLine = (text: string): string =>
  indicatorLine(text) ? firstLine(text).rest : text;
