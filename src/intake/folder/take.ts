import { basename } from 'node:path';
import { readMailFile } from '../../mail/mail-files.ts';
import { messageOf } from '../../platform/errors.ts';
import type { Inbox } from '../source.ts';
import { fingerprint, isUnchanged, type MailFile } from './files.ts';
import { moveInto } from './move.ts';

/** Trouble with one file, which must not hold up the others. */
export class FileTrouble extends Error {}

/** Stores a file's mail, then moves it to `done`, if there is one. Run again after a crash, it stores nothing twice. */
export async function takeFile(
  file: MailFile,
  done: string | null,
  inbox: Inbox,
  signal: AbortSignal,
): Promise<void> {
  let count = 0;
  for await (const raw of mailsOf(file)) {
    if (signal.aborted || !(await isUnchanged(file))) return;
    await inbox.store([
      {
        mailbox: inbox.mailbox,
        raw,
        origin: 'folder',
        receivedAt: file.modifiedAt,
        sourceKey: `folder:${file.identity}:${++count}:${fingerprint(raw)}`,
        file: basename(file.path),
      },
    ]);
  }
  if (count === 0) throw new FileTrouble('It holds no mail.');
  if (done === null || !(await isUnchanged(file))) return;
  await moveInto(done, file.path).catch((error) => {
    throw new FileTrouble(`It is stored, but cannot be moved: ${messageOf(error)}`);
  });
}

async function* mailsOf({ path, size }: MailFile): AsyncIterable<Buffer> {
  try {
    if (size > 0) yield* readMailFile(path);
  } catch (error) {
    throw new FileTrouble(messageOf(error));
  }
}
