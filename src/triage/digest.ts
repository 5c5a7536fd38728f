import { createHash } from 'node:crypto';

/** A short hash of several parts. Each goes in with its length, so that none can pose as its neighbour. */
export function digest(...parts: (string | Buffer | null | undefined)[]): string {
  const hash = createHash('sha256');
  for (const part of parts) hash.update(`${part?.length ?? 0}:`).update(part ?? '');
  return hash.digest('base64url').slice(0, 27);
}
