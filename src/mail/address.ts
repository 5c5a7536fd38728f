export const domainOf = (address: string): string => address.slice(address.lastIndexOf('@') + 1);

/** `name+tag@host` as `name@host` (RFC 5233). */
export function withoutTag(address: string): string {
  const plus = address.indexOf('+');
  const at = address.lastIndexOf('@');
  return plus > 0 && plus < at ? address.slice(0, plus) + address.slice(at) : address;
}

/** The address, then what it falls back to. */
export const spellingsOf = (address: string): string[] => [...new Set([address, withoutTag(address)])];

/** The mailbox that mail to this address arrives in. */
export function mailboxAt<Mailbox extends { address: string; aliases: string[] }>(
  mailboxes: Mailbox[],
  address: string,
): Mailbox | undefined {
  return spellingsOf(address.toLowerCase())
    .map((spelling) => mailboxes.find((box) => box.address === spelling || box.aliases.includes(spelling)))
    .find(Boolean);
}
