import { XMLParser } from 'fast-xml-parser';
import type { Field } from '../../desk/records.ts';
import type { Token } from './token.ts';

const OPENING = /<\s{0,9}Autotask\s{0,9}>/gi;
const CLOSING = /<\s{0,9}\/\s{0,9}Autotask\s{0,9}>/gi;

/** No real token comes near this, and it bounds the work on one that is not. */
const LONGEST_TOKEN = 16_000;

/** Where the first token starts and ends, and what is between its tags. */
export function locateToken(text: string): { start: number; end: number; inner: string } | null {
  const [opening] = text.matchAll(OPENING);
  const [closing] = opening ? text.slice(opening.index).matchAll(CLOSING) : [];
  if (!opening || !closing) return null;

  // The alert's own text may mention the tag, so the token starts at the last one before the end.
  const upToClosing = text.slice(opening.index, opening.index + closing.index);
  let nearest = { index: 0, length: opening[0].length };
  for (const match of upToClosing.matchAll(OPENING))
    nearest = { index: match.index, length: match[0].length };

  const inner = upToClosing.slice(nearest.index + nearest.length);
  const end = opening.index + closing.index + closing[0].length;
  return inner.length > LONGEST_TOKEN ? null : { start: opening.index + nearest.index, end, inner };
}

export function readToken(text: string): Token | null {
  const found = locateToken(text);
  const elements = found && parseElements(found.inner);
  if (!found || !elements) return null;

  const value = (tag: string): string | null => {
    const element = elements[tag]?.[0];
    return element === undefined
      ? null
      : (element.name ?? element['#text'] ?? '').replace(/\s+/g, ' ').trim();
  };
  const field = (tag: string, label: string): Field | null => {
    const id = value(tag);
    return id ? { name: `${elements[tag]?.[0]?.source ?? ''} ${label}`.trim(), value: id } : null;
  };

  return {
    id: value('id') || null,
    password: value('pw') || null,
    customer: value('customer') || null,
    email: value('email')?.toLowerCase() || null,
    contact: value('contact'),
    subIssue: value('subissue') || null,
    ticketNumber: value('ticketnumber') || null,
    customerId: field('customerid', 'Customer ID'),
    deviceId: field('deviceid', 'Device ID'),
    alertId: field('alertid', 'Alert ID'),
    ticketId: field('ticketid', 'Ticket ID'),
    textAbove: text.slice(0, found.start),
  };
}

type Elements = Record<string, Partial<Record<'name' | 'source' | '#text', string>>[] | undefined>;

const parser = new XMLParser({
  ignoreAttributes: false,
  attributeNamePrefix: '',
  parseTagValue: false,
  alwaysCreateTextNode: true,
  htmlEntities: true,
  isArray: (_name, _path, _leaf, isAttribute) => !isAttribute,
  transformTagName: (tag) => tag.toLowerCase(),
  transformAttributeName: (name) => name.toLowerCase(),
});

function parseElements(inner: string): Elements | null {
  try {
    return parser.parse(mend(inner)) as Elements;
  } catch {
    return null;
  }
}

/** A value ends at the quote mark that the end of the tag or the next attribute follows. */
const ATTRIBUTE =
  /(\w{1,20}) ?= ?(?:["“”„″](.{0,1000}?)["“”″]|['‘’](.{0,1000}?)['‘’])(?= ?\/? ?>| \w{1,20} ?=)/g;

/** Makes XML of what templates, word processors and mail servers leave of it. */
function mend(inner: string): string {
  return inner
    .replace(/\s+/g, ' ')
    .replace(/&(?!(?:amp|lt|gt|quot|apos|#\d{1,7}|#x[\da-f]{1,6});)/gi, '&amp;')
    .replace(ATTRIBUTE, (_, name: string, double?: string, single?: string) => {
      const value = (double ?? single ?? '')
        .replaceAll('<', '&lt;')
        .replaceAll('>', '&gt;')
        .replaceAll('"', '&quot;');
      return `${name}="${value}"`;
    })
    .replace(/<[!?][^<>]*>?/g, '')
    .replace(/< ?(\w+(?: \w+="[^"]*")+) ?\/? ?>(?: ?<\/\w+>)?/g, '<$1/>');
}
