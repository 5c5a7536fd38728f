import { unescape } from 'node:querystring';
import libmime from 'libmime';
import type { Attachment } from '../email.ts';
import { oneLine } from './characters.ts';
import type { FilePart } from './parts.ts';

const MAX_NAME_LENGTH = 255;
/** Controls, and the direction marks that make `fdp.exe` read as `exe.pdf`. */
const INVISIBLE = /[\p{Cc}\p{Bidi_Control}]/gu;
const MEDIA_TYPE = /^[\w.+-]{1,127}\/[\w.+-]{1,127}$/;

export function toAttachments(files: FilePart[], html: string | null): Attachment[] {
  const shown = contentIdsIn(files.length > 0 && html ? html : '');
  return files.map(({ name = '', type: claimed, contentId = '', content }, index) => {
    const type = MEDIA_TYPE.test(claimed) ? claimed.toLowerCase() : libmime.detectMimeType(name);
    const id = contentId.toLowerCase();
    return {
      name: safeName(name) || `attachment-${index + 1}.${extensionFor(type)}`,
      type,
      size: content.length,
      // Not by Content-Disposition: an iPhone calls every photo inline.
      inline: type.startsWith('image/') && shown.has(id),
      ...(shown.has(id) && { contentId: oneLine(id) }),
      content,
    };
  });
}

/** RFC 2392: a `cid:` address is the Content-ID, percent-encoded. */
function contentIdsIn(html: string): Set<string> {
  const ids = [...html.matchAll(/\bcid:([^\s"'<>)]+)/gi)].flatMap(([, id]) => [id!, unescape(id!)]);
  return new Set(ids.map((id) => id.toLowerCase().replaceAll('&amp;', '&')));
}

function safeName(given: string): string {
  const name = oneLine(given.split(/[/\\]/).at(-1)!.replace(INVISIBLE, ''));
  if (!/[^. ]/.test(name)) return '';
  if (name.length <= MAX_NAME_LENGTH) return name;
  // The end is kept, since the extension decides whether a file is blocked.
  return `${name.slice(0, MAX_NAME_LENGTH - 51)}…${name.slice(-50)}`.toWellFormed();
}

function extensionFor(type: string): string {
  if (type === 'message/rfc822' || type === 'message/global') return 'eml';
  const extension = libmime.detectExtension(type);
  return extension === 'bin' && /^(?:text|message)\//.test(type) ? 'txt' : extension;
}
