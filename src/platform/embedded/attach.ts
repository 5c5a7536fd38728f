import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import type { Socket } from 'node:net';
import { extname, join } from 'node:path';
import { messageOf, UserError } from '../errors.ts';
import { pause } from '../time.ts';
import { homeIn, OR_USE_A_URL, type Greeting } from './layout.ts';
import { callKeeper } from './seat.ts';
import { shortPathTo } from './sockets.ts';

/** The server runs for as long as anyone is attached. */
export interface Attachment {
  /** Settles when the keeper has let go, or has died. */
  ended: Promise<void>;
  /** For the last to detach, this returns when the server has stopped. */
  detach(): Promise<void>;
}

const KEEPER = join(import.meta.dirname, `keeper${extname(import.meta.filename)}`);
const MOST_TRIES = 20;

/** Joins the folder's keeper, or starts one. Returns when the server takes connections. */
export async function attach(dataDir: string): Promise<Attachment> {
  for (let tries = 0; tries < MOST_TRIES; tries++) {
    const socket = (await findKeeper(dataDir)) ?? (await startKeeper(dataDir));
    const ended = new Promise<void>((resolve) => socket.on('close', () => resolve()));
    const greeting = await greetingOn(socket);
    if (greeting?.ready) {
      socket.unref();
      return { ended, detach: () => (socket.ref().end(), ended) };
    }
    await ended;
    if (greeting) throw new UserError(greeting.problem);
    // That keeper was on its way out, or a rival took the seat first.
    await pause(10 * tries);
  }
  throw new UserError(
    `The embedded database's keeper process ends as soon as it starts. Install Ticketpost again, ${OR_USE_A_URL}.`,
  );
}

async function findKeeper(dataDir: string): Promise<Socket | null> {
  if (!existsSync(homeIn(dataDir))) return null;
  let home;
  try {
    home = shortPathTo(homeIn(dataDir));
    return await callKeeper(home.path);
  } catch (error) {
    throw new UserError(
      `Cannot reach the database in ${dataDir}: ${messageOf(error)}. Run Ticketpost as the owner of that folder.`,
    );
  } finally {
    home?.release();
  }
}

function startKeeper(dataDir: string): Promise<Socket> {
  const keeper = spawn(process.execPath, [KEEPER, dataDir], {
    // In a session of its own, so that Ctrl-C reaches the daemon alone.
    detached: true,
    stdio: ['ignore', 'ignore', 'ignore', 'pipe'],
    cwd: '/',
    // Neither our secrets nor anyone's PG* settings are passed on.
    env: { PATH: process.env.PATH, LD_LIBRARY_PATH: process.env.LD_LIBRARY_PATH, LC_ALL: 'C', TZ: 'UTC' },
  });
  keeper.unref();
  return new Promise((resolve, reject) => {
    keeper.on('spawn', () => resolve(keeper.stdio[3] as Socket)).on('error', reject);
  });
}

function greetingOn(socket: Socket): Promise<Greeting | null> {
  return new Promise((resolve) => {
    let received = '';
    socket.setEncoding('utf8').on('data', (text: string) => {
      received += text;
      if (received.endsWith('\n')) resolve(JSON.parse(received) as Greeting);
    });
    socket.on('error', () => undefined).on('close', () => resolve(null));
  });
}
