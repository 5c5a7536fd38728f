import { Parser } from 'htmlparser2';

const MAX_DEPTH = 500;
const TAG = /<\/?([a-z][^\s/<>]*)(?:[\s/][^<>]*)?>/gi;
const HIDES_TEXT = /^(?:style|script|title)$/i;
const BREAKS_LINE = /^(?:br|p|div|tr|li|blockquote|h\d)$/i;

/** Deep nesting overflows the stack and takes quadratic time, so such HTML keeps only its lines of text. */
export function withBoundedNesting(html: string): string {
  if (!isTooDeep(html)) return html;
  const flat = html.replace(TAG, (tag, name: string) => {
    if (HIDES_TEXT.test(name)) return tag;
    return BREAKS_LINE.test(name) ? '<br>' : '';
  });
  return flat.replace(/<(?!br>|!|\/?(?:style|script|title)[\s>])/gi, '&lt;');
}

function isTooDeep(html: string): boolean {
  let depth = 0;
  let tooDeep = false;
  const parser = new Parser(
    {
      onopentagname() {
        if (++depth <= MAX_DEPTH) return;
        tooDeep = true;
        parser.pause();
      },
      onclosetag: () => void depth--,
    },
    { decodeEntities: false },
  );
  parser.write(html);
  return tooDeep;
}
