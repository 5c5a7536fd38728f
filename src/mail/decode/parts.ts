import { MailParser } from 'mailparser';
import type { AttachmentStream, MailParserOptions, MessageText } from 'mailparser';
import { MailTooLarge, MAX_NESTING, MAX_PARTS } from '../limits.ts';

/** A node of mailparser's MIME tree. Only parts that are shown as the body have `textContent`. */
export interface Part {
  contentType: string | false;
  textContent?: string;
  children: Part[];
}

export interface FilePart {
  name: string | undefined;
  type: string;
  contentId: string | undefined;
  content: Buffer;
}

export interface Parts {
  root: Part;
  files: FilePart[];
}

const OPTIONS: MailParserOptions = {
  skipHtmlToText: true,
  skipTextToHtml: true,
  skipTextLinks: true,
  skipImageLinks: true,
  checksumAlgo: false,
  keepDeliveryStatus: true,
  // An attached mail stays one file.
  ignoreEmbedded: true,
  // mailparser counts the mail itself as well.
  maxChildNodes: MAX_PARTS + 1,
};

/** Null if mailparser can make nothing of the mail. */
export async function readParts(raw: Buffer): Promise<Parts | null> {
  const parts = await parse(raw).catch((error: Error) => {
    if (!error.message.includes('child nodes')) return null;
    throw new MailTooLarge(
      `The mail has more than ${MAX_PARTS.toLocaleString('en')} parts. Send fewer files, or put them in one zip file.`,
    );
  });
  if (parts && nestingOf(parts.root) > MAX_NESTING) {
    throw new MailTooLarge(
      `The mail has parts nested more than ${MAX_NESTING} levels deep. Send its text and files in a new mail.`,
    );
  }
  return parts;
}

async function parse(raw: Buffer): Promise<Parts | null> {
  const parser = new MailParser(OPTIONS);
  const files: Promise<FilePart | void>[] = [];
  await new Promise((resolve, reject) => {
    parser.on('data', (part: AttachmentStream | MessageText) => {
      if (part.type === 'attachment') files.push(readFile(part).catch(reject));
    });
    parser.on('error', reject).on('end', resolve).end(raw);
  });
  // The public result joins the parts, and drops the text of HTML parts that stand beside plain ones.
  const { tree } = parser as unknown as { tree: Part | false };
  return tree ? { root: tree, files: (await Promise.all(files)).filter((file) => file !== undefined) } : null;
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

function nestingOf(part: Part): number {
  return Math.max(0, ...part.children.map((child) => 1 + nestingOf(child)));
}
