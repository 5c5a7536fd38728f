import { createRequire } from 'node:module';
import type SanitizeHtml from 'sanitize-html';
import { withBoundedNesting } from './html/nesting.ts';

// It requires htmlparser2, which we import. Jest takes that for a cycle unless our import has run first.
const sanitizeHtml = createRequire(import.meta.url)('sanitize-html') as typeof SanitizeHtml;

/** No function but a colour's, and no escape: that rules out `url()` however it is spelt. */
const PLAIN_VALUE = /^(?:[\w\s#%.,'"!-]|(?:rgb|hsl)a?\([\d\s.,%/]*\))+$/i;
/** Without a minus sign, so that mail cannot be pulled over the page around it. */
const LENGTHS = /^[\w\s%.!]+$/;
const EMBEDDED_IMAGE = /^(?:cid:|data:image\/(?:png|gif|jpeg|webp|bmp)[;,])/i;

const withSides = (name: string): string[] =>
  ['', '-top', '-right', '-bottom', '-left'].map((side) => name + side);
const allow = (names: string[], value: RegExp): Record<string, RegExp[]> =>
  Object.fromEntries(names.map((name) => [name, [value]]));

const STYLES = {
  ...allow(
    ['color', 'background', 'background-color', 'border-collapse', ...withSides('border')],
    PLAIN_VALUE,
  ),
  ...allow(['font-family', 'font-size', 'font-style', 'font-weight', 'line-height'], PLAIN_VALUE),
  ...allow(
    ['text-align', 'text-decoration', 'vertical-align', 'white-space', 'list-style-type'],
    PLAIN_VALUE,
  ),
  ...allow(['width', 'max-width', 'height', ...withSides('margin'), ...withSides('padding')], LENGTHS),
};

const OPTIONS: SanitizeHtml.IOptions = {
  allowedTags: [...sanitizeHtml.defaults.allowedTags, 'img', 'font', 'center', 'del', 'ins', 'strike'],
  nonTextTags: ['script', 'style', 'textarea', 'option', 'xmp', 'title'],
  allowedAttributes: {
    '*': ['style', 'dir', 'align', 'valign', 'width', 'height', 'bgcolor'],
    a: ['href', 'title', 'rel', 'target'],
    img: ['src', 'alt'],
    font: ['color', 'face', 'size'],
    ol: ['start', 'type'],
    table: ['border', 'cellpadding', 'cellspacing'],
    td: ['colspan', 'rowspan'],
    th: ['colspan', 'rowspan'],
  },
  allowedStyles: { '*': STYLES },
  allowedSchemes: ['http', 'https', 'mailto', 'tel'],
  allowedSchemesByTag: { img: ['cid', 'data'] },
  allowProtocolRelative: false,
  transformTags: {
    // A relative address would lead into the site that shows the mail.
    a: (tagName, { href = '', ...attribs }) => ({
      tagName,
      attribs: {
        ...attribs,
        ...(/^\s*[a-z]+:/i.test(href) && { href }),
        rel: 'noopener noreferrer nofollow',
        target: '_blank',
      },
    }),
  },
  exclusiveFilter: ({ tag, attribs }) => tag === 'img' && !EMBEDDED_IMAGE.test(attribs.src ?? ''),
};

/** HTML that runs nothing and loads nothing, so that opening a mail tells its sender nothing. */
export function sanitizeForDisplay(html: string): string {
  return sanitizeHtml(withBoundedNesting(html), OPTIONS);
}
