import { isBlank, isQuoted, joinTrimmed } from './quotes/lines.ts';

export const REPLY_MARKER = '[*** Please enter replies above this line ***]';

/** A client may wrap and quote the marker at any space, and add stars for bold or escape them. */
const STARS = String.raw`[\s>*\\]{1,40}`;
const WORDS = 'Please enter replies above this line'.replaceAll(' ', String.raw`[\s>]{1,40}`);
const MARKER = new RegExp(String.raw`[*_\\]{0,3}\[${STARS}${WORDS}${STARS}\]`, 'gi');

export interface MarkedText {
  above: string;
  /** What the sender wrote between or below the quoted lines that follow the marker. */
  answers: string;
}

/** Null if the text has no marker. */
export function splitAtMarker(text: string): MarkedText | null {
  const [first, ...later] = markersIn(text);
  if (!first) return null;
  const above = joinTrimmed(text.slice(0, first.start).split('\n'));
  // Below a marker that is not quoted, old text cannot be told from new.
  if (!first.quoted) return { above, answers: '' };

  const markers = [first, ...later];
  const lines: string[] = [];
  for (const [index, marker] of markers.entries()) {
    if (!marker.quoted) break;
    const stretch = text.slice(marker.end, markers[index + 1]?.start).split('\n');
    for (const line of stretch.slice(1)) {
      if (!isQuoted(line) && !isBlank(line)) lines.push(line);
      else if (lines.at(-1)) lines.push('');
    }
  }
  return { above, answers: joinTrimmed(lines) };
}

function* markersIn(text: string): Generator<{ start: number; end: number; quoted: boolean }> {
  let end = 0;
  let quoted = false;
  for (const { index: start, 0: marker } of text.matchAll(MARKER)) {
    const before = text.slice(end, start);
    const lineStart = before.lastIndexOf('\n') + 1;
    if (lineStart > 0 || end === 0) quoted = isQuoted(before.slice(lineStart));
    end = start + marker.length;
    yield { start, end, quoted };
  }
}

/** Cuts from the marker on, but keeps unquoted answers below a quoted one. */
export function cutAtMarker(text: string): string {
  const marked = splitAtMarker(text);
  return marked ? [marked.above, marked.answers].filter(Boolean).join('\n\n') : text;
}
