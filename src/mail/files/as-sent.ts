import { isAscii } from 'node:buffer';
import type { Format } from './format.ts';

/** Undoes what saving did to a mail's line ends and charset. A clean mail comes back as it is. */
export function asSent(raw: Buffer, { lineEnd, wideEncoding }: Format): Buffer {
  // Writing CRLF to a Windows text stream gives CR CR LF.
  const doubled = /^[^\r\n]*\r\r\n/.test(raw.toString('latin1', 0, 1000));
  if (!doubled && lineEnd === '\n' && !wideEncoding) return raw;

  const text = raw.toString('latin1');
  let parts = partsOf(doubled ? text.replaceAll('\r\r\n', '\r\n') : text);
  if (lineEnd === '\r') parts = parts.map(withCrlf);
  if (wideEncoding) parts = parts.map(labelledUtf8);
  return Buffer.from(parts.join(''), 'latin1');
}

/** Cuts before the line end that leads each declared boundary. */
function partsOf(mail: string): string[] {
  const declared = mail.matchAll(/boundary=(?:"([^"\r\n]{1,200})"|([^\s;"]{1,200}))/gi);
  const boundaries = new Set(Array.from(declared, ([, quoted, bare]) => quoted ?? bare));
  const cuts = [0];
  for (const { 1: line = '', index } of mail.matchAll(/(?:\r\n?|\n)--([^\r\n]*)/g)) {
    const name = line.trimEnd();
    if (boundaries.has(name) || boundaries.has(name.replace(/--$/, ''))) cuts.push(index);
  }
  return cuts.map((cut, number) => mail.slice(cut, cuts[number + 1]));
}

function split(part: string, emptyLine: RegExp): [header: string, body: string] {
  const found = emptyLine.exec(part);
  const end = found ? found.index + found[0].length : part.length;
  return [part.slice(0, end), part.slice(end)];
}

function withCrlf(part: string): string {
  const mend = (text: string): string => text.replace(/\r\n?/g, '\r\n');
  const [header, body] = split(part, /\r\r/);
  const isBinary = /^content-transfer-encoding:\s*binary/im.test(header) && !holdsLines(header);
  return mend(header) + (isBinary ? body : mend(body));
}

function holdsLines(header: string): boolean {
  return /^content-type:\s*(text|multipart|message)\//im.test(header);
}

/** Text that the editor could see is UTF-8 now, whatever charset its part names. */
function labelledUtf8(part: string): string {
  const [header, body] = split(part, /\n\r?\n/);
  if (isAscii(Buffer.from(body, 'latin1'))) return part;
  if (/^content-transfer-encoding:\s*(base64|quoted-printable)/im.test(header)) return part;
  return header.replace(/(;\s*charset="?)(?!utf-8)[\w.:-]+/i, '$1utf-8') + body;
}
