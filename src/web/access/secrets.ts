import { createHash, randomBytes } from 'node:crypto';

export const newSecret = (): string => randomBytes(32).toString('base64url');

/** A quick hash is enough for 256 random bits. Passwords need `passwords.ts`. */
export const hashOf = (secret: string): string => createHash('sha256').update(secret).digest('hex');
