import type { Email } from '../email.ts';

const NAME = 'encrypted-mail.eml';
const EXPLANATION = `This mail is encrypted, so its text cannot be shown. The original is attached as ${NAME}: open it in a mail program that has the key.`;

/** Says that the mail is encrypted, above any text that was sent in the clear, and attaches it. */
export function asEncrypted(email: Email, raw: Buffer): Email {
  const explained = (text: string): string => `${EXPLANATION}\n\n${text}`.trimEnd();
  const original = { name: NAME, type: 'message/rfc822', size: raw.length, inline: false, content: raw };
  const clear = email.attachments.filter(
    ({ type, name }) =>
      type !== 'application/pgp-encrypted' && !/^(?:smime\.p7m|encrypted\.asc)$/i.test(name),
  );
  return {
    ...email,
    text: explained(email.text),
    reply: explained(email.reply),
    html: null,
    attachments: [original, ...clear],
  };
}
