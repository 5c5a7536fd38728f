import type { FastifyReply } from 'fastify';

const LONGEST_NAME = 150;

/** Without folders, control characters, or the marks that make `exe.pdf` of `fdp.exe`. */
function safeName(name: string): string {
  const plain = name.replace(/[\p{Cc}\p{Cf}\p{Cs}"*/:<>?\\|]/gu, '_').replace(/^[\s.]+/, '');
  return [...plain].slice(-LONGEST_NAME).join('').trim() || 'file';
}

/** A file that the browser saves and never shows, whatever is in it. */
export function sendDownload(
  reply: FastifyReply,
  { name, content }: { name: string; content: Uint8Array | string },
): FastifyReply {
  const safe = safeName(name);
  // RFC 6266: a name in ASCII, then the real one for those who can read it.
  const ascii = safe.replace(/[^\w .()+,=@-]/g, '_');
  const encoded = encodeURIComponent(safe).replace(/['()]/g, (mark) => `%${mark.charCodeAt(0).toString(16)}`);
  return reply
    .type('application/octet-stream')
    .header('content-disposition', `attachment; filename="${ascii}"; filename*=UTF-8''${encoded}`)
    .header('x-content-type-options', 'nosniff')
    .send(content);
}
