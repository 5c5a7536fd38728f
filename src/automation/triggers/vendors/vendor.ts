import { createHash, timingSafeEqual } from 'node:crypto';
import type { IncomingHttpHeaders } from 'node:http';
import { z } from 'zod';
import { UserError } from '../../../platform/errors.ts';
import type { DeskEvent } from '../events.ts';

/** A request to `/events/NAME`, with its bytes as they were sent. */
export interface Delivery {
  body: Buffer;
  headers: IncomingHttpHeaders;
  query: Record<string, unknown>;
}

export interface VendorEvent extends DeskEvent {
  /** Each id or name by which the payload says who made the change. */
  authors: string[];
  ticketId: string | null;
}

export interface Vendor {
  isAuthentic(delivery: Delivery): boolean | Promise<boolean>;
  eventsIn(payload: unknown): VendorEvent[];
}

export const sha256 = (text: string): Buffer => createHash('sha256').update(text).digest();

/** Digests are compared, so that the time taken tells nothing of the length either. */
export const isSame = (shown: unknown, expected: string): boolean =>
  typeof shown === 'string' && timingSafeEqual(sha256(shown), sha256(expected));

export const idOf = (...parts: unknown[]): string =>
  sha256(JSON.stringify(parts)).toString('hex').slice(0, 32);

export const identifier = z.union([z.number(), z.string().regex(/^[^\0]{0,200}$/)]).transform(String);

/** A time with no zone is in UTC. One that cannot be read is no reason to lose the event. */
export const eventTime = z
  .string()
  .transform((text) => new Date(/T[\d:.]+$/.test(text) ? `${text}Z` : text))
  .pipe(z.date())
  .catch(() => new Date());

export function readJson(text: Buffer | string): unknown {
  try {
    return JSON.parse(String(text).replace(/^\uFEFF/, ''));
  } catch {
    throw new UserError('Send the event as JSON.');
  }
}
