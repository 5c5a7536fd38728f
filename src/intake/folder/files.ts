import { createHash } from 'node:crypto';
import { readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';

export interface MailFile {
  path: string;
  size: number;
  modifiedAt: Date;
  /** Lasts over a restart, and differs for a new file under an old name. */
  identity: string;
  /** Changes with every write, and with a change of permissions too. */
  version: string;
}

/** Other names are left alone, so a writer can use any of them until its file is complete. */
const MAIL_FILE_NAME = /^[^.].*\.(eml|mbox|msg)$/is;

export const fingerprint = (content: string | Buffer): string =>
  createHash('sha256').update(content).digest('base64url').slice(0, 22);

/** `undefined` when it is gone, or is not a file. */
export async function lookAt(path: string): Promise<MailFile | undefined> {
  const found = await stat(path).catch(() => undefined);
  if (!found?.isFile()) return undefined;
  const identity = fingerprint([path, found.ino, found.size, found.mtimeMs].join('\n'));
  return {
    path,
    size: found.size,
    modifiedAt: found.mtime,
    identity,
    version: `${identity}:${found.ctimeMs}`,
  };
}

/** By file name. */
export async function mailFilesIn(folder: string): Promise<MailFile[]> {
  const names = (await readdir(folder)).filter((name) => MAIL_FILE_NAME.test(name)).sort();
  const files = await Promise.all(names.map((name) => lookAt(join(folder, name))));
  return files.filter((file) => file !== undefined);
}

export const isUnchanged = async (file: MailFile): Promise<boolean> =>
  (await lookAt(file.path))?.version === file.version;

/**
 * Gives a function that picks out the files that have not changed for `settleMs`. It goes by what it has
 * seen, since a file's own times may be copied from elsewhere or come from another machine's clock.
 */
export function settler(settleMs: number): (files: MailFile[]) => MailFile[] {
  let firstSeen = new Map<string, number>();
  return (files) => {
    const now = performance.now();
    firstSeen = new Map(files.map(({ version }) => [version, firstSeen.get(version) ?? now]));
    return files.filter(({ version }) => now - (firstSeen.get(version) ?? now) >= settleMs);
  };
}
