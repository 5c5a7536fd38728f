import { accessSync, chmodSync, constants, existsSync, lchownSync } from 'node:fs';
import { mkdirSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { messageOf, UserError } from '../errors.ts';
import { barrierTo, type Account } from './account.ts';
import { CLUSTER, homeIn, OR_USE_A_URL } from './layout.ts';

/** Makes the server's folder, or puts right the owner and modes that a copy has lost. */
export function prepareHome(dataDir: string, account: Account | null): void {
  const barrier = account && barrierTo(dataDir, account);
  if (barrier) {
    throw new UserError(
      `PostgreSQL does not run as root, and its account (uid ${account.uid}) cannot enter ${barrier}. ` +
        `Set \`dataDir\` to a folder such as /var/lib/ticketpost, run \`chmod o+x ${barrier}\`, ${OR_USE_A_URL}.`,
    );
  }

  const home = homeIn(dataDir);
  try {
    mkdirSync(dataDir, { recursive: true });
    mkdirSync(home, { recursive: true, mode: 0o700 });
    accessSync(home, constants.R_OK | constants.W_OK | constants.X_OK);
    for (const folder of [home, join(home, CLUSTER)].filter(existsSync)) {
      chmodSync(folder, 0o700);
      if (account && statSync(folder).uid !== account.uid) handOver(folder, account);
    }
  } catch (error) {
    throw new UserError(
      `Cannot keep the database in ${dataDir}: ${messageOf(error)}. ` +
        'Run Ticketpost as the owner of that folder, or set `dataDir` to one that this user may write to.',
    );
  }
}

/** The folder itself goes last, so that an interrupted hand-over is done again. */
export function handOver(folder: string, account: Account): void {
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    const path = join(folder, entry.name);
    try {
      if (entry.isDirectory()) handOver(path, account);
      else lchownSync(path, account.uid, account.gid);
    } catch (error) {
      // A rival keeper may be at work in there already.
      if ((error as NodeJS.ErrnoException).code !== 'ENOENT') throw error;
    }
  }
  lchownSync(folder, account.uid, account.gid);
}
