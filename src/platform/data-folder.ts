import { createHash } from 'node:crypto';
import { accessSync, constants, existsSync, lstatSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { barrierTo, serverAccount } from './embedded/account.ts';
import { homeIn } from './embedded/layout.ts';

/** Neither is emptied by a restart. */
const FALLBACKS = ['/var/lib', '/var/tmp'];

/**
 * `preferred`, unless we are root and the embedded server's account cannot get there, as under /root.
 * Then a folder that stands in for it, and goes on doing so once it holds a database.
 */
export function defaultDataFolder(preferred: string): string {
  const path = resolve(preferred);
  const account = serverAccount(path);
  if (!account || existsSync(homeIn(path))) return preferred;

  const name = `ticketpost-${createHash('sha256').update(path).digest('hex').slice(0, 12)}`;
  const standIns = FALLBACKS.map((parent) => join(parent, name));
  const inUse = standIns.find((folder) => isOurs(folder) && existsSync(homeIn(folder)));
  if (inUse) return inUse;
  if (!barrierTo(path, account)) return preferred;
  return standIns.find(isOursToMake) ?? preferred;
}

/** Anyone may write to /var/tmp, so a folder of that name could be someone else's. */
function isOursToMake(folder: string): boolean {
  try {
    accessSync(dirname(folder), constants.W_OK);
    return isOurs(folder) || !existsSync(folder);
  } catch {
    return false;
  }
}

const isOurs = (folder: string): boolean => lstatSync(folder, { throwIfNoEntry: false })?.uid === 0;
