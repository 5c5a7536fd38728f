export const MASK = '********';

/** The rest of a token's PW element, whatever its quotes, also when HTML has escaped it. */
const PASSWORD_ELEMENT =
  /((?:<|&lt;)\s{0,9}PW)(?:\s[^>]{0,400}?(\/?(?:>|&gt;))|\s[^\n]{0,400}|>[^<]{0,400}<\/PW(>))/gi;

/** Hides any token's password, and the passwords that we know wherever else they stand. */
export function passwordMasker(passwords: readonly string[]): (text: string) => string {
  const known = passwords.flatMap((password) => [password, escapeMarkup(password)]).map(evenIfWrapped);
  return (text) =>
    known
      .reduce((masked, password) => masked.replace(password, MASK), text)
      .replace(PASSWORD_ELEMENT, (_, start: string, end = '/>') => `${start} name="${MASK}"${end}`);
}

export const escapeMarkup = (text: string): string =>
  text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;').replaceAll('"', '&quot;');

/** A line break may fall anywhere in it, with quoted-printable's `=` before or quote marks after. */
function evenIfWrapped(password: string): RegExp {
  const characters = [...password].map((character) => character.replace(/[^\p{L}\p{N}]/u, codePoint));
  return new RegExp(characters.join('(?:=?\\r?\\n[> \\t]{0,20})?'), 'gu');
}

const codePoint = (character: string): string => `\\u{${character.codePointAt(0)?.toString(16)}}`;
