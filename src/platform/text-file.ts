import { isUtf8 } from 'node:buffer';
import { readFile } from 'node:fs/promises';
import { messageOf, UserError } from './errors.ts';

const READ_PROBLEMS: Record<string, string> = {
  ENOENT: 'There is no such file.',
  EISDIR: 'This is a folder. Name a file in it.',
  EACCES: 'This user may not read the file. Check its owner and permissions.',
};

/** A user's file as text, with `\n` line ends. `ifMissing` is advice for when there is no such file. */
export async function readTextFile(file: string, { ifMissing = '' } = {}): Promise<string> {
  const bytes = await readFile(file).catch((error: NodeJS.ErrnoException) => {
    const problem = READ_PROBLEMS[error.code ?? ''] ?? messageOf(error);
    const advice = error.code === 'ENOENT' ? ifMissing : '';
    throw new UserError(`${file}: ${problem} ${advice}`.trim(), { cause: error });
  });
  return decodeText(bytes, file);
}

/** Reads UTF-8 and UTF-16. A legacy code page is refused, since nothing in a file says which one it is. */
export function decodeText(bytes: Uint8Array, file: string): string {
  const text = new TextDecoder(encodingOf(bytes))
    .decode(bytes)
    .replace(/^\uFEFF+/, '')
    .replace(/\r+\n|\r/g, '\n');
  // In valid UTF-8, a replacement sign is the file's own and not the decoder's.
  const unreadable = text.search(isUtf8(bytes) ? /\0/ : /[\0\uFFFD]/);
  if (unreadable < 0) return text;
  const line = text.slice(0, unreadable).split('\n').length;
  throw new UserError(
    `${file}:${line}: This line is not UTF-8 text. Save the file as UTF-8 (in Excel, as "CSV UTF-8").`,
  );
}

/** UTF-16 shows in its byte-order mark, or else in the zero byte of a first letter that is ASCII. */
function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || second === 0) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || first === 0) return 'utf-16be';
  return 'utf-8';
}
