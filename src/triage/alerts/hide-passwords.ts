import type { Attachment, Email } from '../../mail/email.ts';
import { readMail } from '../../mail/read-mail.ts';
import { passwordMasker } from '../../mail/token-password.ts';
import type { Token } from './token.ts';

type Mask = (text: string) => string;

/** Masks token passwords in all that may be written or shown, in whichever mailbox the mail is. */
export async function hidePasswords(
  email: Email,
  token: Token | null,
  passwords: string[],
): Promise<{ email: Email; token: Token | null }> {
  const mask = passwordMasker(passwords);
  const text = mask(email.text);
  // Tags and entities can split a password in ways that no pattern sees, so such HTML is not kept.
  const htmlIsClean = !token && text === email.text && mask(email.html ?? '') === (email.html ?? '');

  const attachments: Attachment[] = [];
  for (const attachment of email.attachments) attachments.push(await hideInFile(attachment, mask));

  return {
    email: {
      ...email,
      text,
      attachments,
      reply: mask(email.reply),
      subject: mask(email.subject),
      from: email.from && { ...email.from, name: mask(email.from.name) },
      html: htmlIsClean ? email.html : null,
    },
    token: token && { ...hideInValues(token, mask), id: token.id, password: token.password },
  };
}

const hideInValues = (token: Token, mask: Mask): Token =>
  JSON.parse(JSON.stringify(token), (_, value: unknown) =>
    typeof value === 'string' ? mask(value) : value,
  ) as Token;

const TEXT_FILE = /^text\/|^message\/|xml$|json$|\.(txt|log|xml|html?|eml|csv|json)$/i;

async function hideInFile(file: Attachment, mask: Mask): Promise<Attachment> {
  const name = mask(file.name);
  const withContent = (content: Buffer): Attachment => ({ ...file, name, content, size: content.length });
  if (!TEXT_FILE.test(file.type) && !TEXT_FILE.test(name)) return { ...file, name };

  // An attached mail may have its token in base64. Then its text stands in for it.
  if (file.type === 'message/rfc822' || /\.eml$/i.test(name)) {
    const inner = await readMail(file.content).catch(() => null);
    if (inner && [inner.text, inner.html ?? ''].some((body) => mask(body) !== body)) {
      return { ...withContent(Buffer.from(mask(inner.text))), name: `${name}.txt`, type: 'text/plain' };
    }
  }

  // Latin-1 keeps every byte as it is, whatever the file's real encoding.
  const bytes = file.content.toString('latin1');
  const masked = mask(bytes);
  return masked === bytes ? { ...file, name } : withContent(Buffer.from(masked, 'latin1'));
}
