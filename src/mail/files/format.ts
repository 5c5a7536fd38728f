import { closeSync, openSync, readSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import iconv from 'iconv-lite';

export interface Format {
  kind: 'mail' | 'mbox' | 'msg';
  /** Set when an editor has saved the file as UTF-16 or UTF-32. */
  wideEncoding?: string;
  /** The bytes of byte-order mark and blank lines before the first header, once the file is UTF-8. */
  lead: number;
  lineEnd: '\r' | '\n';
}

const SAMPLE_BYTES = 8192;
const COMPOUND_FILE = '\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1';
const NOT_MAIL: [start: string, what: string][] = [
  ['%PDF-', 'a PDF'],
  ['\x89PNG', 'a PNG picture'],
  ['\xff\xd8\xff', 'a JPEG picture'],
  ['GIF87a', 'a GIF picture'],
  ['GIF89a', 'a GIF picture'],
  ['II*\0', 'a TIFF picture'],
  ['MM\0*', 'a TIFF picture'],
  ['{\\rtf', 'an RTF document'],
  ['PK\x03\x04', 'a zip archive or an Office document'],
  ['\x1f\x8b', 'a gzip archive'],
  ['7z\xbc\xaf', 'a 7-Zip archive'],
  ['Rar!\x1a', 'a RAR archive'],
  ['\x78\x9f\x3e\x22', 'a winmail.dat attachment'],
];
/** With a byte-order mark, or known by the NULs around the first ASCII letters. */
const WIDE_ENCODINGS: [RegExp, string][] = [
  [/^(\xff\xfe\0\0|([^\0]\0\0\0){4})/, 'utf-32le'],
  [/^(\0\0\xfe\xff|(\0\0\0[^\0]){4})/, 'utf-32be'],
  [/^(\xff\xfe|([^\0]\0){4})/, 'utf-16le'],
  [/^(\xfe\xff|(\0[^\0]){4})/, 'utf-16be'],
];

/** Goes by the file's first bytes. Throws, with the cause, if it is plainly no mail. */
export function formatOf(path: string): Format {
  const sample = sampleOf(path);
  const magic = sample.toString('latin1', 0, 16);
  if (magic.startsWith(COMPOUND_FILE)) return { kind: 'msg', lead: 0, lineEnd: '\n' };
  if (magic.startsWith('!BDN')) {
    throw new Error(
      'it is an Outlook data file (.pst or .ost). Save its mail as .msg files, or convert it to mbox',
    );
  }
  const other = NOT_MAIL.find(([start]) => magic.startsWith(start));
  if (other) throw new Error(`it is ${other[1]}, not a mail`);

  const wideEncoding = WIDE_ENCODINGS.find(([pattern]) => pattern.test(magic))?.[1];
  const whole = (wideEncoding ? Buffer.from(iconv.decode(sample, wideEncoding)) : sample).toString('latin1');
  const text = whole.replace(/^(\xef\xbb\xbf|[ \t\r\n])+/, '');
  if (text === '' && sample.length < SAMPLE_BYTES) throw new Error('the file is empty');
  if (/^[^:\n]*\0/.test(text)) throw new Error('it holds binary data, not a mail');

  // Some clients save one mail with its mbox line, and escape nothing in it.
  const isOneMail =
    /\.eml$/i.test(path) ||
    (/^(new|cur)$/.test(basename(dirname(path))) && /^\d+\.\w+\./.test(basename(path)));
  return {
    kind: !isOneMail && /^From +[^ :]/.test(text) ? 'mbox' : 'mail',
    wideEncoding,
    lead: whole.length - text.length,
    lineEnd: /^([^\r\n]*\r){2}[^\n]/.test(text) ? '\r' : '\n',
  };
}

/** Synchronous, since three trips to the thread pool take longer than reading the mail does. */
function sampleOf(path: string): Buffer {
  const file = openSync(path, 'r');
  try {
    const sample = Buffer.allocUnsafe(SAMPLE_BYTES);
    return sample.subarray(0, readSync(file, sample));
  } finally {
    closeSync(file);
  }
}
