import iconv from 'iconv-lite';
import { decodeText } from '../decode/charset.ts';

/** Windows code pages that are not known as `cp` and their number. */
const CHARSETS: Record<number, string> = {
  1200: 'utf-16le',
  10000: 'macintosh',
  20866: 'koi8-r',
  21866: 'koi8-u',
  28591: 'windows-1252',
  38598: 'iso-8859-8',
  51932: 'euc-jp',
  51949: 'euc-kr',
  54936: 'gb18030',
  65000: 'utf-7',
  65001: 'utf-8',
};
const ISO_2022_JP = [50220, 50221, 50222];
const ESCAPE = 0x1b;

export function decodeCodePage(bytes: Buffer, codePage = 0): string {
  if (ISO_2022_JP.includes(codePage)) {
    // Outlook names the charset that the mail travels in, but may keep the text in Shift JIS.
    return new TextDecoder(bytes.includes(ESCAPE) ? 'iso-2022-jp' : 'shift_jis').decode(bytes);
  }
  const charset = CHARSETS[codePage] ?? `cp${codePage}`;
  return iconv.encodingExists(charset) ? iconv.decode(bytes, charset) : decodeText(bytes);
}
