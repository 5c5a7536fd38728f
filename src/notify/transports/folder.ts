import { randomUUID } from 'node:crypto';
import { mkdir, rename, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { FolderConnection } from '../../config/connections/folder.ts';
import { messageOf, Outage } from '../../platform/errors.ts';
import { checkWritable } from '../../platform/writable.ts';
import type { Transport } from '../transport.ts';

/** Writes each mail as a file. A second attempt replaces the first, so nothing is doubled. */
export function folderTransport({ path }: FolderConnection): Transport {
  return {
    async send({ key, mime }) {
      const draft = join(path, `.${randomUUID()}.tmp`);
      try {
        await mkdir(path, { recursive: true });
        await writeFile(draft, mime, { flush: true });
        await rename(draft, join(path, `${key}.eml`));
      } catch (cause) {
        await rm(draft, { force: true }).catch(() => undefined);
        throw new Outage(`Cannot write to ${path}: ${messageOf(cause)}`, { cause });
      }
    },
    check: async () => [await checkWritable(path, 'path')],
    close() {},
  };
}
