import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { chownSync, existsSync, mkdirSync, readdirSync, renameSync, rmSync } from 'node:fs';
import type { Server, Socket } from 'node:net';
import { join } from 'node:path';
import type { Account } from './account.ts';
import { KEEPER_SEAT } from './layout.ts';
import { dial } from './sockets.ts';

// The seat is a folder that holds the socket of the one keeper. It is a lock that no crash leaves stuck:
// a folder can be renamed only onto an empty one, and a dead keeper's socket refuses calls. Each socket
// has a name of its own, so clearing a dead one away can never remove its successor.

/** A connection to the keeper, if there is one. */
export async function callKeeper(home: string): Promise<Socket | null> {
  const seat = join(home, KEEPER_SEAT);
  for (const name of existsSync(seat) ? readdirSync(seat) : []) {
    const socket = await dial(join(seat, name));
    if (socket) return socket;
    rmSync(join(seat, name), { force: true });
  }
  return null;
}

/** Listens in the seat of the current folder. Gives the way to leave it, or `null` if it is taken. */
export async function takeSeat(listener: Server, account: Account | null): Promise<(() => void) | null> {
  const name = randomBytes(6).toString('hex');
  const claim = `claim-${name}`;
  mkdirSync(claim);
  try {
    await once(listener.listen(join(claim, name)), 'listening');
    if (account) for (const path of [claim, join(claim, name)]) chownSync(path, account.uid, account.gid);
    renameSync(claim, KEEPER_SEAT);
    return () => rmSync(join(KEEPER_SEAT, name), { force: true });
  } catch (error) {
    rmSync(claim, { recursive: true, force: true });
    if (['ENOTEMPTY', 'EEXIST'].includes((error as NodeJS.ErrnoException).code ?? '')) return null;
    throw error;
  }
}
