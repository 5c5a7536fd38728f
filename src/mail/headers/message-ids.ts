/** An id cannot be folded, so it fits on a line (RFC 5322, 2.1.1). That also keeps it indexable. */
const MAX_ID_BYTES = 998;

/** The ids in a header, in angle brackets even where the sender left those off a lone id. */
export function messageIdsIn(value = ''): string[] {
  const ids = value.match(/<[^<>]+>/g) ?? (/^[^\s<>]+$/.test(value) ? [`<${value}>`] : []);
  return ids
    .map((id) => id.replace(/\s/g, ''))
    .filter((id) => id !== '<>' && Buffer.byteLength(id) <= MAX_ID_BYTES);
}

export function referencesIn(headers: Map<string, string>): string[] {
  const parents = messageIdsIn(headers.get('in-reply-to'));
  const ancestors = messageIdsIn(headers.get('references')).reverse();
  return [...new Set([...parents, ...ancestors])];
}
