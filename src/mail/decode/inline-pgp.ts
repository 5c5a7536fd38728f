const SIGNED = /^-----BEGIN PGP SIGNED MESSAGE-----[ \t]*\n(?:(?:Hash|Charset): .*\n){0,5}\n?/m;
const SIGNATURE = '\n-----BEGIN PGP SIGNATURE-----';
const SIGNATURE_END = '\n-----END PGP SIGNATURE-----';
const MESSAGE_END = '-----END PGP MESSAGE-----';

/** Clear-signed text (RFC 9580, 7) without its armour. The signature is not checked. */
export function withoutPgpSignature(text: string): string {
  const head = SIGNED.exec(text);
  if (!head) return text;
  const start = head.index + head[0].length;
  const signature = text.indexOf(SIGNATURE, start);
  const end = signature < 0 ? -1 : text.indexOf(SIGNATURE_END, signature);
  if (end < 0) return text;
  const signed = text.slice(start, signature).replace(/^- /gm, '');
  return text.slice(0, head.index) + signed + text.slice(end + SIGNATURE_END.length);
}

/** What follows the PGP message that opens a text, or null if none does. */
export function afterPgpMessage(text: string): string | null {
  const end = text.startsWith('-----BEGIN PGP MESSAGE-----') ? text.indexOf(MESSAGE_END) : -1;
  return end < 0 ? null : text.slice(end + MESSAGE_END.length).trim();
}
