import type { ImapFlow } from 'imapflow';
import { Misconfigured } from '../../platform/misconfigured.ts';

/** The server's own name for a folder. The config may differ in case, and use `/` between levels. */
export async function findFolder(client: ImapFlow, name: string, key: 'folder' | 'moveTo'): Promise<string> {
  const folders = (await client.list({ listOnly: true })).filter(({ flags }) => !flags.has('\\Noselect'));
  const found =
    folders.find(({ path }) => path === name) ??
    folders.find(({ path, delimiter }) =>
      [name, name.split('/').join(delimiter)].some((spelt) => spelt.toLowerCase() === path.toLowerCase()),
    );
  if (found) return found.path;
  throw new Misconfigured(
    `There is no folder "${name}"`,
    `Create it, or set \`${key}\` to one of: ${folders.map(({ path }) => path).join(', ')}.`,
  );
}

export async function findDestination(client: ImapFlow, moveTo: string, folder: string): Promise<string> {
  const destination = await findFolder(client, moveTo, 'moveTo');
  if (destination !== folder) return destination;
  // Each move would give the mail a new UID, and so make it new mail again.
  throw new Misconfigured(`\`moveTo\` is ${folder}, the folder that is read`, 'Set it to another folder.');
}
