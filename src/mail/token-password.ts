const MASK = '********';

// HTML may have escaped the element, and a client may have wrapped and quoted it.
const OPEN = String.raw`(?:<|&lt;)\s{0,9}`;
const CLOSE = '(?:>|&gt;)';
const ATTRIBUTE = String.raw`(?:[\s>]|&nbsp;){1,40}\w{1,20}\s{0,9}=`;
const TO_END_OF_TAG = String.raw`[^<]{0,400}?(?:["'“”‘’″/]|&quot;) ?/?${CLOSE}`;

/** `<PW name="…"/>` in any quotes, to the end of the line if it is never closed, or `<PW>…</PW>`. */
const PASSWORD_ELEMENT = new RegExp(
  `(${OPEN}PW)(?:${ATTRIBUTE}(?:${TO_END_OF_TAG}|.{0,400})|${CLOSE}[^<]{0,400}?${OPEN}/PW${CLOSE})`,
  'gi',
);

export type Mask = (text: string) => string;

/** Hides any token's password, and the passwords that we know wherever else they stand. */
export function passwordMasker(passwords: readonly string[]): Mask {
  const spellings = passwords.flatMap((password) => [
    password,
    escapeMarkup(password),
    encodeURIComponent(password),
  ]);
  const known = [...new Set(spellings)].map(evenIfWrapped);
  return (text) =>
    known
      .reduce((masked, password) => masked.replace(password, MASK), text)
      .replace(
        PASSWORD_ELEMENT,
        (_, start: string) => `${start} name="${MASK}"/${start.startsWith('<') ? '>' : '&gt;'}`,
      );
}

const escapeMarkup = (text: string): string =>
  text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;').replaceAll('"', '&quot;');

/** A line break may fall anywhere in it, with quoted-printable's `=` before or quote marks after. */
function evenIfWrapped(password: string): RegExp {
  const characters = [...password].map((character) => character.replace(/[^\p{L}\p{N}]/u, codePoint));
  return new RegExp(characters.join('(?:=?\\r?\\n[> \\t]{0,20})?'), 'gu');
}

const codePoint = (character: string): string => `\\u{${character.codePointAt(0)?.toString(16)}}`;
