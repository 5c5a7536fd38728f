import type { Entity } from './entity.ts';
import { takeUuencoded } from './uuencode.ts';

type Encoded = Pick<Entity, 'encoding' | 'body'>;

/** One of the standard encodings, and a body that is really in it. */
export function mendEncoding({ encoding, type, body }: Entity): Encoded {
  if (/quoted.?print|^qp$/.test(encoding)) return { encoding: 'quoted-printable', body };
  if (/base.?64/.test(encoding))
    return /^(?:text|message|multipart)\//.test(type) ? mendText(body) : { encoding: 'base64', body };
  const file = /uue/.test(encoding) ? takeUuencoded(body.toString('latin1')).files[0] : undefined;
  return { encoding: 'binary', body: file?.content ?? body };
}

/** Gateways decode a body and leave the label, and lists add a plain footer below the base64. */
function mendText(body: Buffer): Encoded {
  const text = body.toString('latin1');
  const firstLine = /\S[^\r\n]{0,200}/.exec(text)?.[0].trim() ?? '';
  const strays = firstLine.replace(/[\w+/=]/g, '').length;
  if (strays > firstLine.length / 20) return { encoding: 'binary', body };

  const footer = /\n(?:--|__|\r?\n[^\s]{1,30} \S)/.exec(text)?.index;
  if (footer === undefined) return { encoding: 'base64', body };
  const decoded =
    text
      .slice(0, footer)
      .match(/[^=]+/g)
      ?.map((run) => Buffer.from(run, 'base64')) ?? [];
  return { encoding: 'binary', body: Buffer.concat([...decoded, body.subarray(footer)]) };
}
