import { createReadStream } from 'node:fs';
import { mkdir, rename, rm, unlink, writeFile } from 'node:fs/promises';
import { join, parse } from 'node:path';

const codeOf = (error: unknown): string | undefined => (error as NodeJS.ErrnoException).code;

/** Never overwrites: if `a.eml` is taken, the file becomes `a.2.eml`, and so on. */
export async function moveInto(folder: string, path: string): Promise<void> {
  await mkdir(folder, { recursive: true });
  const target = await claimName(folder, path);
  try {
    await rename(path, target).catch(async (error) => {
      if (codeOf(error) !== 'EXDEV') throw error;
      await writeFile(target, createReadStream(path), { flush: true });
      await unlink(path);
    });
  } catch (error) {
    await rm(target, { force: true });
    throw error;
  }
}

/** `rename` replaces whatever is in its way, so the name is first taken with an empty file of our own. */
async function claimName(folder: string, path: string): Promise<string> {
  const { name, ext } = parse(path);
  for (let count = 1; ; count++) {
    const target = join(folder, count === 1 ? name + ext : `${name}.${count}${ext}`);
    try {
      await writeFile(target, '', { flag: 'wx' });
      return target;
    } catch (error) {
      if (codeOf(error) !== 'EEXIST') throw error;
    }
  }
}
