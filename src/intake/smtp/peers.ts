import { createHash, timingSafeEqual } from 'node:crypto';
import { BlockList, isIPv6 } from 'node:net';
import type { SmtpListenerConnection } from '../../config/connections/smtp-listener.ts';

const familyOf = (address: string): 'ipv4' | 'ipv6' => (isIPv6(address) ? 'ipv6' : 'ipv4');

/** A test for whether an IP address is one of these addresses, or in one of these CIDR ranges. */
export function addressList(entries: string[]): (address: string) => boolean {
  const list = new BlockList();
  for (const entry of entries) {
    const [address = '', prefix] = entry.split('/');
    if (prefix) list.addSubnet(address, Number(prefix), familyOf(address));
    else list.addAddress(address, familyOf(address));
  }
  return (address) => list.check(address, familyOf(address));
}

export const isLoopback = addressList(['127.0.0.0/8', '::1']);

const digest = (user: string, password: string): Buffer =>
  createHash('sha256')
    .update(JSON.stringify([user, password]))
    .digest();

/** Compares digests, and with every user, so that the time taken tells nothing. */
export function isUser(users: SmtpListenerConnection['users'], user: string, password: string): boolean {
  const given = digest(user, password);
  return users.filter((known) => timingSafeEqual(digest(known.user, known.password), given)).length > 0;
}
