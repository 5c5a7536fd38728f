import { decodeCodePage } from './code-page.ts';

/** A control word and its number, a byte in hex, a control symbol, a brace, or plain text. */
const TOKEN = /\\([a-zA-Z]{1,32})(-?\d{1,10})? ?|\\'([\da-fA-F]{2})|\\([^])|([{}])|([^\\{}\r\n]+)/g;
const MAX_DEPTH = 1000;

/** Groups that hold no text for the reader, though they lack the `\*` that says so. */
const UNREAD = new Set(
  'fonttbl colortbl stylesheet info pict objdata fldinst header footer listtable revtbl'.split(' '),
);
const CHARACTERS = new Map(
  Object.entries({
    ...{ par: '\n', line: '\n', row: '\n', sect: '\n', page: '\n', '\n': '\n', '\r': '\n' },
    ...{ tab: '\t', cell: '\t', emspace: ' ', enspace: ' ', '~': '\u00a0', _: '-' },
    ...{ lquote: '‘', rquote: '’', ldblquote: '“', rdblquote: '”', bullet: '•', endash: '–', emdash: '—' },
  }),
);
/** The code page of each `\fcharset`. */
const FONT_CODE_PAGES: Record<number, number> = {
  ...{ 77: 10000, 128: 932, 129: 949, 134: 936, 136: 950, 161: 1253, 162: 1254, 163: 1258 },
  ...{ 177: 1255, 178: 1256, 186: 1257, 204: 1251, 222: 874, 238: 1250 },
};

/** Gives the HTML that the RTF wraps (MS-OXRTFEX), or else its text. */
export function readRtf(bytes: Buffer): { text: string | null; html: string | null } {
  const rtf = bytes.toString('latin1');
  const wrapsHtml = rtf.slice(0, 200).includes('\\fromhtml');
  const content = new RtfReader().read(rtf).replaceAll('\0', '');
  if (content.trim() === '') return { text: null, html: null };
  return wrapsHtml ? { text: null, html: content } : { text: content, html: null };
}

class RtfReader {
  private group = { unread: false, rtfOnly: false, hidden: false, font: -1, fallbackLength: 1 };
  private outerGroups: RtfReader['group'][] = [];
  private codePage = 1252;
  private fontCodePages = new Map<number, number | undefined>();
  private defaultFont = -1;
  /** A `\u` is followed by a stand-in for readers that know no Unicode. */
  private fallbackLeft = 0;
  /** Bytes wait here, since one character may take two of them. */
  private undecoded = '';
  private output = '';

  read(rtf: string): string {
    const tokens = new RegExp(TOKEN);
    for (let token; (token = tokens.exec(rtf));) {
      const [, word, number = '1', hex, symbol = '', brace, text] = token;
      if (text) this.addBytes(text);
      else if (hex) this.addBytes(String.fromCharCode(parseInt(hex, 16)));
      else if (brace) this.nest(brace);
      else if (word === 'bin') tokens.lastIndex += Math.max(0, Number(number));
      else if (word) this.obey(word, Number(number));
      else if ('\\{}'.includes(symbol)) this.addBytes(symbol);
      else if (symbol !== '*') this.obey(symbol, 1);
      else if (rtf.startsWith('\\htmltag', tokens.lastIndex)) this.group.rtfOnly = false;
      else this.group.unread = true;
    }
    this.decode();
    return this.output;
  }

  private nest(brace: string): void {
    this.decode();
    this.fallbackLeft = 0;
    if (brace === '}') this.group = this.outerGroups.pop() ?? this.group;
    else if (this.outerGroups.push({ ...this.group }) > MAX_DEPTH) throw new Error('its RTF body is damaged');
  }

  private obey(word: string, number: number): void {
    this.decode();
    const { group } = this;
    if (word === 'ansicpg') this.codePage = number;
    else if (word === 'deff') group.font = this.defaultFont = number;
    else if (word === 'plain') Object.assign(group, { font: this.defaultFont, hidden: false });
    else if (word === 'f') group.font = number;
    else if (word === 'fcharset')
      this.fontCodePages.set(group.font, number === 0 ? 1252 : FONT_CODE_PAGES[number]);
    else if (word === 'htmltag') group.font = -1;
    else if (word === 'htmlrtf') group.rtfOnly = number !== 0;
    else if (word === 'v') group.hidden = number !== 0;
    else if (word === 'uc') group.fallbackLength = Math.max(0, number);
    else if (UNREAD.has(word)) group.unread = true;
    else if (this.shows)
      this.output += word === 'u' ? String.fromCharCode(number) : (CHARACTERS.get(word) ?? '');
    this.fallbackLeft = word === 'u' ? group.fallbackLength : 0;
  }

  private get shows(): boolean {
    return !this.group.unread && !this.group.rtfOnly && !this.group.hidden;
  }

  private addBytes(bytes: string): void {
    if (this.shows) this.undecoded += bytes.slice(this.fallbackLeft);
    this.fallbackLeft = Math.max(0, this.fallbackLeft - bytes.length);
  }

  private decode(): void {
    if (this.undecoded === '') return;
    const codePage = this.fontCodePages.get(this.group.font) ?? this.codePage;
    const isAscii = !/[\x80-\xff]/.test(this.undecoded);
    this.output += isAscii ? this.undecoded : decodeCodePage(Buffer.from(this.undecoded, 'latin1'), codePage);
    this.undecoded = '';
  }
}
