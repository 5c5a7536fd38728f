import { constants, createReadStream } from 'node:fs';
import { access, readdir, readFile, realpath, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { splitMbox } from './mbox.ts';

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

/** Checks every path before any mail is read. A folder gives its files by name, less the dot files. */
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
    const entry = await stat(path);
    if (entry.isDirectory()) return await filesIn(path, ancestors);
    if (!entry.isFile()) throw new Error('it is not a file or a folder');
    if (entry.size === 0) throw new Error('the file is empty');
    await access(path, constants.R_OK);
    return [path];
  } catch (error) {
    throw unreadable(path, error);
  }
}

async function filesIn(folder: string, ancestors: string[]): Promise<string[]> {
  const real = await realpath(folder);
  // A link back to a folder above would never end.
  if (ancestors.includes(real)) return [];
  const names = (await readdir(folder)).filter((name) => !name.startsWith('.')).sort();
  const found: string[][] = [];
  for (const name of names) found.push(await filesAt(join(folder, name), [...ancestors, real]));
  return found.flat();
}

/** Each mail of an mbox, or else the file as one mail. */
export async function* readMailFile(path: string): AsyncIterable<Buffer> {
  try {
    if (await isMbox(path)) yield* splitMbox(createReadStream(path));
    else yield await readFile(path);
  } catch (error) {
    throw unreadable(path, error);
  }
}

async function isMbox(path: string): Promise<boolean> {
  // Some clients save one mail with its mbox line, and escape nothing in it.
  if (/\.eml$/i.test(path)) return false;
  const [start = ''] = (await createReadStream(path, { end: 79, encoding: 'latin1' }).toArray()) as string[];
  return /^From +[^ :]/.test(start);
}

function unreadable(path: string, error: unknown): UnreadableFile {
  if (error instanceof UnreadableFile) return error;
  const { code = '', message } = error as NodeJS.ErrnoException;
  return new UnreadableFile(`Cannot read ${path}: ${CAUSES[code] ?? message}.`, { cause: error });
}
