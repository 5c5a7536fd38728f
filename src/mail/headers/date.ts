/** JavaScript knows only the North American zone names. */
const ZONES: Record<string, string> = { BST: '+0100', CET: '+0100', CEST: '+0200', JST: '+0900' };
const HAS_ZONE = /(?:[+-]\d\d:?\d\d|\b(?:UTC?|GMT|[ECMP][SD]T)|Z)$/i;

/** A date without a zone is taken as UTC, so that it does not depend on the host's zone. */
export function dateIn(value = ''): Date | null {
  const text = value
    .slice(0, 100)
    .replace(/\(.*/, '')
    .replace(/([+-]\d{4}) [A-Z]+/, '$1')
    .trim()
    .replace(/\b[A-Z]{3,4}$/, (zone) => ZONES[zone] ?? zone);
  if (!/\d:\d\d/.test(text)) return null;
  const date = new Date(HAS_ZONE.test(text) ? text : `${text.replace(/(?<=\d)T/, ' ')} +0000`);
  const year = date.getUTCFullYear();
  return year >= 1900 && year <= 9999 ? date : null;
}
