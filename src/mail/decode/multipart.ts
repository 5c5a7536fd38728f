import { MAX_PARTS } from '../limits.ts';
import type { Entity } from './entity.ts';

/** Lines that start like the boundary and are not it. Real mail has a few for each inner part. */
const MAX_NEAR_MISSES = 20 * MAX_PARTS;
const BOUNDARY_IN_USE = /^--(\S[^\r\n]{0,200})\r?\nContent-[\w-]+:/im;

export interface Multipart {
  preamble: Buffer;
  /** Stops just past the limit on parts. */
  parts: Buffer[];
}

/** By the boundary that the header names or, if that never comes, the one that the body uses. */
export function splitMultipart({ parameters, body }: Entity): Multipart | null {
  const named = parameters.get('boundary')?.trim();
  const asNamed = named ? splitAt(named, body) : null;
  if (asNamed) return asNamed;
  const used = BOUNDARY_IN_USE.exec(body.toString('latin1', 0, 16 * 1024))?.[1]?.trim();
  return used ? splitAt(used, body) : null;
}

function splitAt(boundary: string, body: Buffer): Multipart | null {
  const delimiter = Buffer.from(`--${boundary.slice(0, 250)}`);
  const pieces: Buffer[] = [];
  let [start, from, misses] = [0, 0, 0];
  let isClosed = false;
  while (pieces.length <= MAX_PARTS + 1 && misses < MAX_NEAR_MISSES) {
    const found = body.indexOf(delimiter, from);
    if (found < 0) break;
    const end = found + delimiter.length;
    from = body.indexOf(10, end) + 1 || body.length;
    const rest = body.toString('latin1', end, Math.min(from, end + 100)).trim();
    const lead = /(?:^|\r?\n)[ \t]{0,8}$/.exec(body.toString('latin1', Math.max(0, found - 12), found));
    if (!lead || (rest !== '' && rest !== '--')) {
      misses++;
      continue;
    }
    // Some senders close the list and then go on with it.
    if (!isClosed) pieces.push(body.subarray(start, Math.max(start, found - lead[0].length)));
    else misses++;
    isClosed = rest === '--';
    start = from;
  }
  if (!isClosed && start < body.length) pieces.push(body.subarray(start));
  const [preamble, ...parts] = pieces;
  return preamble && parts.length > 0 ? { preamble, parts } : null;
}
