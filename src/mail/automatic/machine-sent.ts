const LIST_HEADERS = ['id', 'unsubscribe', 'subscribe', 'post', 'help', 'owner', 'archive'].map(
  (name) => `list-${name}`,
);

/** RFC 3834, section 2: the mail that a program must not answer. */
export function isMachineSent(headers: Map<string, string>): boolean {
  return (
    !/^(?:no(?![\w-])|$)/i.test(headers.get('auto-submitted') ?? '') ||
    /^(?:bulk|list|junk|auto[_-]reply)\b/i.test(headers.get('precedence') ?? '') ||
    hasNullSender(headers) ||
    isFromList(headers)
  );
}

export function isFromList(headers: Map<string, string>): boolean {
  return headers.has('mailing-list') || LIST_HEADERS.some((name) => headers.has(name));
}

/** RFC 5321, 4.5.5. Some delivery agents write the empty sender as MAILER-DAEMON. */
export function hasNullSender(headers: Map<string, string>): boolean {
  return /^(?:<\s*>|<?mailer-daemon>?)$/i.test(headers.get('return-path') ?? '');
}
