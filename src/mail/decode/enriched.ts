const TOKEN = /<<|<param>[^<]{0,1000}<\/param>|<(\/?)([a-z\d-]{1,60})>|\n+/gi;

/** RFC 1896: commands go, `<<` is `<`, and outside `<nofill>` a run of line breaks counts one less. */
export function enrichedToText(enriched: string): string {
  let isFilled = true;
  return enriched.replaceAll('\r\n', '\n').replace(TOKEN, (token, closes?: string, command?: string) => {
    if (token === '<<') return '<';
    if (token.startsWith('\n')) return isFilled ? token.slice(1) || ' ' : token;
    if (command?.toLowerCase() === 'nofill') isFilled = closes === '/';
    return '';
  });
}
