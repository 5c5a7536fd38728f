// The program that owns the embedded server, so that no command or daemon has to. Each of those is a
// user, and holds a connection to it. It runs the server for as long as it has a user.

import { createServer, Socket } from 'node:net';
import { join } from 'node:path';
import { messageOf, UserError } from '../errors.ts';
import { pause } from '../time.ts';
import { serverAccount, type Account } from './account.ts';
import { ensureCluster } from './cluster.ts';
import { prepareHome } from './home.ts';
import { homeIn, OR_USE_A_URL, SERVER_LOG } from './layout.ts';
import { startPostgres } from './postgres.ts';
import { findPrograms } from './programs.ts';
import { takeSeat } from './seat.ts';
import { Users } from './users.ts';

async function keep(dataDir: string, users: Users): Promise<void> {
  const account = serverAccount(dataDir);
  prepareHome(dataDir, account);
  process.chdir(homeIn(dataDir));

  const listener = createServer({ allowHalfOpen: true }, (socket) => users.admit(socket));
  const leaveSeat = await takeSeat(listener, account);
  if (!leaveSeat) return;
  try {
    const programs = findPrograms(homeIn(dataDir), account);
    if (account) become(account);
    await ensureCluster(programs);
    await serve(programs, users);
  } finally {
    leaveSeat();
  }
}

function become({ uid, gid }: Account): void {
  process.setgroups?.([]);
  process.setgid?.(gid);
  process.setuid?.(uid);
}

async function serve(programs: string, users: Users): Promise<void> {
  while (!users.allGone) {
    const postgres = await startPostgres(programs);
    users.greet({ ready: true });
    await Promise.race([postgres.exited, users.whenAllGone]);
    users.keepWaiting();
    await postgres.stop();
    // A server that dies as soon as it starts must not take the whole processor.
    if (!users.allGone) await pause(200);
  }
}

function explain(error: unknown, dataDir: string): string {
  if (error instanceof UserError) return error.message;
  return (
    `The embedded database did not start: ${messageOf(error)}. ` +
    `Put that right (${join(homeIn(dataDir), SERVER_LOG)} may say more), ${OR_USE_A_URL}.`
  );
}

const dataDir = process.argv[2] ?? '';
const users = new Users();

// When the system stops everything at once, the users still need the server while they drain.
process.on('SIGTERM', () => undefined);
// The server's account has to get through the folders that root makes for it.
process.umask(0o022);

// Whoever started the keeper is its first user.
users.admit(new Socket({ fd: 3, allowHalfOpen: true }));
await keep(dataDir, users).catch((error) => users.greet({ ready: false, problem: explain(error, dataDir) }));
process.exit();
