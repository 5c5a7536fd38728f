import addressparser from 'nodemailer/lib/addressparser';
import type { Address } from '../email.ts';
import { decodePhrase } from './fields.ts';

/** RFC 3696, section 3. */
const MAX_ADDRESS_LENGTH = 320;
const QUOTED_OR_COMMENT = /"(?:[^"\\]|\\.)*"?|\([^()]*\)/g;

/** Names are decoded only after the split, so that an encoded name cannot pose as an address. */
export function addressesIn(values: string[] = []): Address[] {
  return values
    .flatMap((value) => addressparser(value, { flatten: true }))
    .filter(({ address }) => isAddress(address))
    .map(({ address, name }) => ({ address: address.toLowerCase(), name: decodePhrase(name) }));
}

function isAddress(text: string): boolean {
  return text.length <= MAX_ADDRESS_LENGTH && /^[^\p{Cc}]+@[^@\s\p{Cc}]+$/u.test(text);
}

/** Also true of `a@one.example <b@two.example>`, where parsers differ on which is the address. */
export function namesSeveralAddresses(value: string): boolean {
  const words = value
    .replace(QUOTED_OR_COMMENT, ' ')
    .toLowerCase()
    .split(/[\s<>,;:]+/);
  return new Set(words.filter((word) => word.includes('@'))).size > 1;
}
