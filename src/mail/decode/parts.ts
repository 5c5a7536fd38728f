import { MailParser } from 'mailparser';
import type { AttachmentStream, Headers, MailParserOptions, MessageText, StructuredHeader } from 'mailparser';
import { MAX_PARTS } from '../limits.ts';
import { decodeText } from './charset.ts';
import { enrichedToText } from './enriched.ts';
import { unflow } from './flowed.ts';

/** A node of the MIME tree. Only parts that are shown as the body have `text`. */
export interface Part {
  type: string;
  text?: string;
  children: Part[];
}

export interface FilePart {
  name: string | undefined;
  type: string;
  contentId?: string | undefined;
  content: Buffer;
}

interface ParsedNode {
  contentType: string;
  headers: Headers;
  children: ParsedNode[];
}

const OPTIONS: MailParserOptions = {
  checksumAlgo: false,
  // An attached mail stays one file.
  ignoreEmbedded: true,
  // The mail itself and its preamble count as well.
  maxChildNodes: MAX_PARTS + 2,
};
const BODY_TYPE = /^text\/(?:plain|html|enriched|richtext)$/;

/** Takes a mail that `mend` has written. */
export async function readParts(mail: Buffer): Promise<{ root: Part; files: FilePart[] }> {
  const { tree, leaves } = await parse(mail);
  const files: FilePart[] = [];
  const partOf = ({ contentType: type, headers, children }: ParsedNode): Part => {
    const leaf = leaves.get(headers);
    if (!leaf) return { type, children: children.map(partOf) };
    const isInline = (headers.get('content-disposition') as StructuredHeader).value === 'inline';
    const isShown = BODY_TYPE.test(type) && (isInline || (leaves.size === 1 && !leaf.name));
    if (!isShown || leaf.name) files.push(leaf);
    const { params } = headers.get('content-type') as StructuredHeader;
    return { type, children: [], ...(isShown && { text: textIn(leaf, params) }) };
  };
  return { root: partOf(tree), files };
}

async function parse(mail: Buffer): Promise<{ tree: ParsedNode; leaves: Map<Headers, FilePart> }> {
  // With no text types, mailparser hands over each part's bytes, whose charset label may be wrong.
  const parser = Object.assign(new MailParser(OPTIONS), { textTypes: [] });
  const leaves = new Map<Headers, FilePart>();
  const reads: Promise<unknown>[] = [];
  await new Promise((resolve, reject) => {
    parser.on('data', (part: AttachmentStream | MessageText) => {
      if (part.type !== 'attachment') return;
      reads.push(readFile(part).then((file) => leaves.set(part.headers, file), reject));
    });
    parser.on('error', reject).on('end', resolve).end(mail);
  });
  await Promise.all(reads);
  // The public result does not tell which parts are alternatives.
  return { tree: (parser as unknown as { tree: ParsedNode }).tree, leaves };
}

async function readFile(part: AttachmentStream): Promise<FilePart> {
  const chunks: Buffer[] = [];
  for await (const chunk of part.content) chunks.push(chunk as Buffer);
  part.release?.();
  return {
    name: part.filename,
    type: part.contentType || '',
    contentId: part.cid,
    content: Buffer.concat(chunks),
  };
}

function textIn({ type, content }: FilePart, { charset, format, delsp }: Record<string, string>): string {
  const start = type === 'text/html' ? content.toString('latin1', 0, 2048) : '';
  const text = decodeText(content, charset, /charset=["']?([\w-]+)/i.exec(start)?.[1]);
  if (type === 'text/enriched') return enrichedToText(text);
  const isFlowed = type === 'text/plain' && format?.toLowerCase() === 'flowed';
  return isFlowed ? unflow(text, delsp?.toLowerCase() === 'yes') : text;
}
