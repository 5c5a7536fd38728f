import { MicrosoftOutage } from '../../platform/microsoft/outage.ts';
import type { Account, FolderRow } from './account.ts';

/** Graph knows these by name, whatever the language of the mailbox. */
const WELL_KNOWN = new Set(['inbox', 'archive', 'deleteditems', 'junkemail', 'sentitems', 'drafts']);

interface Folder extends FolderRow {
  path: string;
}

/** The id of a folder, given a well-known name, a path such as `Inbox/Done`, or a name that only it has. */
export async function findFolder(account: Account, key: 'folder' | 'moveTo', name: string): Promise<string> {
  const [first = '', ...rest] = name.split('/');
  const wellKnownName = first.toLowerCase().replaceAll(' ', '');
  const top = WELL_KNOWN.has(wellKnownName) ? await account.folder(wellKnownName) : undefined;
  if (top && rest.length === 0) return top.id;

  const folders = await folderTree(account);
  const path = [top?.displayName ?? first, ...rest].join('/');
  const namesakes = folders.filter(({ displayName }) => same(displayName, name));
  const found = folders.find((folder) => same(folder.path, path)) ?? (namesakes.length === 1 && namesakes[0]);
  if (found) return found.id;

  const ambiguous = namesakes.length > 1;
  const choices = (ambiguous ? namesakes : folders).map((folder) => folder.path);
  throw new MicrosoftOutage(
    `${account.user} has ${ambiguous ? 'more than one' : 'no'} folder "${name}"`,
    `Set ${key} to one of: ${choices.join(', ')}.`,
  );
}

const same = (one: string, other: string): boolean => one.toLowerCase() === other.toLowerCase();

async function folderTree(account: Account, parent?: Folder): Promise<Folder[]> {
  const tree: Folder[] = [];
  for (const row of await account.folders(parent?.id)) {
    const folder = { ...row, path: parent ? `${parent.path}/${row.displayName}` : row.displayName };
    tree.push(folder, ...(row.childFolderCount > 0 ? await folderTree(account, folder) : []));
  }
  return tree;
}
