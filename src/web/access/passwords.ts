import { randomBytes, scrypt, timingSafeEqual } from 'node:crypto';
import { UserError } from '../../platform/errors.ts';

export const SHORTEST_PASSWORD = 12;
const LONGEST_PASSWORD = 1000;

/** N, r and p: one of OWASP's settings for scrypt, which takes 32 MB. Each hash names its own. */
const COST = [2 ** 15, 8, 3];

function derive(password: string, salt: string, [N, r, p]: number[]): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    scrypt(password.normalize('NFKC'), salt, 32, { N, r, p, maxmem: 2 ** 28 }, (error, key) =>
      error ? reject(error) : resolve(key),
    );
  });
}

export async function hashPassword(password: string): Promise<string> {
  if (password.length < SHORTEST_PASSWORD || password.length > LONGEST_PASSWORD) {
    throw new UserError(
      `A password needs ${SHORTEST_PASSWORD} to ${LONGEST_PASSWORD} characters. A few words will do.`,
    );
  }
  const salt = randomBytes(16).toString('base64url');
  const key = await derive(password, salt, COST);
  return ['scrypt', COST.join(','), salt, key.toString('base64url')].join('$');
}

/** Takes as long without a hash, so that the time does not tell who has an account. */
export async function passwordMatches(password: string, hash: string | null): Promise<boolean> {
  const [, cost, salt = '', key = ''] = hash?.split('$') ?? [];
  const derived = await derive(password, salt, cost?.split(',').map(Number) ?? COST);
  const expected = Buffer.from(key, 'base64url');
  return expected.length === derived.length && timingSafeEqual(expected, derived);
}
