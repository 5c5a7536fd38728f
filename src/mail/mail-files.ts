import { createReadStream, readFileSync, statSync } from 'node:fs';
import { readFile, realpath } from 'node:fs/promises';
import iconv from 'iconv-lite';
import { asSent } from './files/as-sent.ts';
import { entriesOf } from './files/folder.ts';
import { formatOf, type Format } from './files/format.ts';
import { splitMbox } from './files/mbox.ts';

/** The message names the path and what is wrong with it. */
export class UnreadableFile extends Error {
  override name = 'UnreadableFile';
}

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'there is no such file or folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
};

/** Checks every path before any mail is read. */
export async function findMailFiles(paths: string[]): Promise<string[]> {
  const found: string[][] = [];
  for (const path of paths) {
    const files = await filesAt(path, []);
    if (files.length === 0) throw new UnreadableFile(`There is no mail in the folder ${path}.`);
    found.push(files);
  }
  return found.flat();
}

async function filesAt(path: string, ancestors: string[]): Promise<string[]> {
  try {
    const entry = statSync(path);
    if (entry.isDirectory()) return await filesIn(path, ancestors);
    if (!entry.isFile()) throw new Error('it is not a file or a folder');
    // Damage in a .msg file shows only when all of it is read.
    if (formatOf(path).kind === 'msg') await readMsg(path);
    return [path];
  } catch (error) {
    throw unreadable(path, error);
  }
}

async function filesIn(folder: string, ancestors: string[]): Promise<string[]> {
  const real = await realpath(folder);
  // A link back to a folder above would never end.
  if (ancestors.includes(real)) return [];
  const found: string[][] = [];
  for (const path of await entriesOf(folder)) found.push(await filesAt(path, [...ancestors, real]));
  return found.flat();
}

/** Each mail of an mbox, or else the file as one mail. */
export async function* readMailFile(path: string): AsyncIterable<Buffer> {
  try {
    const format = formatOf(path);
    if (format.kind === 'msg') yield await readMsg(path);
    else for await (const raw of mailsIn(path, format)) yield asSent(raw, format);
  } catch (error) {
    throw unreadable(path, error);
  }
}

async function readMsg(path: string): Promise<Buffer> {
  const { msgToMime } = await import('./files/msg.ts');
  return msgToMime(await readFile(path));
}

async function* mailsIn(path: string, { kind, wideEncoding, lead, lineEnd }: Format): AsyncIterable<Buffer> {
  if (kind === 'mbox') {
    const chunks = wideEncoding ? inUtf8(path, wideEncoding, lead) : createReadStream(path, { start: lead });
    yield* splitMbox(chunks, lineEnd);
  } else {
    const bytes = readFileSync(path);
    yield (wideEncoding ? Buffer.from(iconv.decode(bytes, wideEncoding)) : bytes).subarray(lead);
  }
}

async function* inUtf8(path: string, encoding: string, lead: number): AsyncIterable<Buffer> {
  const decoder = iconv.getDecoder(encoding);
  let start = lead;
  for await (const chunk of createReadStream(path)) {
    yield Buffer.from(decoder.write(chunk as Buffer)).subarray(start);
    start = 0;
  }
}

function unreadable(path: string, error: unknown): UnreadableFile {
  if (error instanceof UnreadableFile) return error;
  const { code = '', message } = error as NodeJS.ErrnoException;
  return new UnreadableFile(`Cannot read ${path}: ${CAUSES[code] ?? message}.`, { cause: error });
}
