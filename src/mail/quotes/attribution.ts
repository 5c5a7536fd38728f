import { isQuoted, unquoted } from './lines.ts';

const MAX_LENGTH = 400;
const OPENING = /^(?:on|am|le|el|il|op|em|den|på|dne|dnia|w dniu|în)\s/i;
const VERBS = [
  '(?:wrote|writes)\\s*:|schrieb|a écrit|escribió|ha scritto|schreef|escreveu|skrev|kirjoitti|a scris|írta|yazdı',
  'napisał|pisze|napsal|писал|пишет|έγραψε|写道|寫道|書きました|작성',
];
const VERB = new RegExp(VERBS.join('|'), 'i');
const TIME_OR_YEAR = /\d:\d\d|\b(?:19|20)\d\d\b/;
const ADDRESS = /\S@\S+>/;

/** How many lines, ending at `last`, say who wrote the quote below them: 0, 1, or 2 if wrapped. */
export function attributionEndingAt(lines: string[], last: number): number {
  const line = lines[last] ?? '';
  const previous = lines[last - 1] ?? '';
  if (isQuoted(line) || line.length > MAX_LENGTH || !/[:：]$/.test(line.trimEnd())) return 0;

  const isWrapped =
    !OPENING.test(line) &&
    !TIME_OR_YEAR.test(line) &&
    (OPENING.test(previous) || previous.trimEnd().endsWith('<')) &&
    /\d:\d\d/.test(previous) &&
    !/[.!?]$/.test(unquoted(previous));
  if (isWrapped && (VERB.test(line) || ADDRESS.test(line))) return 2;

  const signs = [OPENING, VERB, TIME_OR_YEAR, ADDRESS].map((sign) => sign.test(line));
  const [opening, verb, time, address] = signs;
  return (verb && (opening || time || address)) || (time && address) ? 1 : 0;
}
