import { decodeText } from '../decode/charset.ts';

/** Senders leave spaces and question marks in a word, and cut off the end of the last one. */
const WORD = /=\?([^?\s]{0,60})\?([bq])\?((?:[^?]|\?(?!=)(?![bq]\?))*)(?:\?=|$)/gi;

/** RFC 2047. Neighbours are decoded together, since senders split a character between two words. */
export function decodeWords(value: string): string {
  if (!value.includes('=?')) return value;
  let [text, end, charset] = ['', 0, ''];
  let run: Buffer[] = [];
  const flush = (): void => {
    if (run.length > 0) text += decodeText(Buffer.concat(run), charset);
    run = [];
  };
  for (const { 0: word, 1: label, 2: encoding, 3: data, index } of value.matchAll(WORD)) {
    const between = value.slice(end, index);
    const isNeighbour = end > 0 && between.trim() === '';
    if (!isNeighbour || label!.toLowerCase() !== charset || charset.endsWith('-7')) flush();
    if (!isNeighbour) text += between;
    charset = label!.toLowerCase();
    run.push(
      /b/i.test(encoding!) ? Buffer.from(data!, 'base64') : unescaped(data!.replaceAll('_', ' '), '='),
    );
    end = index + word.length;
  }
  flush();
  return text + value.slice(end);
}

/** The bytes that `=E9` or `%E9` stand for. */
export function unescaped(text: string, sign: '=' | '%'): Buffer {
  const bytes = Buffer.from(text)
    .toString('latin1')
    .replace(sign === '=' ? /=([\da-f]{2})/gi : /%([\da-f]{2})/gi, (_, hex: string) =>
      String.fromCharCode(parseInt(hex, 16)),
    );
  return Buffer.from(bytes, 'latin1');
}
