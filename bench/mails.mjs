import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';

export const COMPANIES = 50;
export const CONTACTS_EACH = 10;

const WORDS =
  `the printer server mailbox laptop backup network password licence screen update since this morning
  again cannot open slow after restart error message office user folder share phone scanner invoice`.split(
    /\s+/,
  );

/** The same text for the same seed, so that every run reads the same mails. */
function prose(seed, bytes) {
  let state = seed * 2654435761;
  const word = () => WORDS[(state = (Math.imul(state, 1103515245) + 12345) >>> 0) % WORDS.length];
  let text = '';
  while (text.length < bytes) text += `${Array.from({ length: 11 }, word).join(' ')}\r\n`;
  return text;
}

export const contactAddress = (index) =>
  `user${Math.floor(index / COMPANIES) % CONTACTS_EACH}@company${index % COMPANIES}.example`;

function headers(series, index, request) {
  const id = (number) => `<${series}.${number}@mail.example>`;
  return [
    `Received: from out.mail.example (out.mail.example [192.0.2.7])\r\n\tby mx.provider.example with ESMTPS id ${index}`,
    'Authentication-Results: mx.provider.example; spf=pass smtp.mailfrom=mail.example; dmarc=pass',
    `From: User ${request} <${contactAddress(request)}>`,
    'To: Support <support@provider.example>',
    `Subject: ${index === request ? '' : 'Re: '}Problem ${series} ${request}`,
    `Date: ${new Date().toUTCString()}`,
    `Message-ID: ${id(index)}`,
    ...(index === request ? [] : [`In-Reply-To: ${id(request)}`, `References: ${id(request)}`]),
    'MIME-Version: 1.0',
  ].join('\r\n');
}

/** A mail of 5 KB. Every third is a reply, with quoted history, to the one two before it. */
export function smallMail(series, index) {
  const request = index % 3 === 2 ? index - 2 : index;
  const top = `${headers(series, index, request)}\r\nContent-Type: text/plain; charset=utf-8\r\n\r\n`;
  const room = 5 * 1024 - top.length;
  if (request === index) return top + prose(index, room);
  const quoted = prose(request, room / 2).replace(/^(?=.)/gm, '> ');
  return `${top}${prose(index, room / 2 - 150)}\r\nOn Monday, User <${contactAddress(request)}> wrote:\r\n${quoted}`;
}

/** A mail of 25 MB, whose two files are small enough to be kept. */
export function largeMail(series, index) {
  const file = (name) =>
    `--part\r\nContent-Type: application/pdf\r\nContent-Disposition: attachment; filename="${name}"\r\n` +
    `Content-Transfer-Encoding: base64\r\n\r\n${largeFileText()}\r\n`;
  return (
    `${headers(series, index, index)}\r\nContent-Type: multipart/mixed; boundary=part\r\n\r\n` +
    `--part\r\nContent-Type: text/plain\r\n\r\n${prose(index, 500)}${file('one.pdf')}${file('two.pdf')}--part--\r\n`
  );
}

let largeFile;
const largeFileText = () =>
  (largeFile ??= Buffer.alloc(9.13 * 2 ** 20, prose(1, 9973))
    .toString('base64')
    .replace(/.{76}/g, '$&\r\n'));

export async function writeMails(folder, count, mailAt) {
  await mkdir(folder, { recursive: true });
  for (let index = 0; index < count; index++) {
    await writeFile(join(folder, `${String(index).padStart(6, '0')}.eml`), mailAt(index));
  }
  return folder;
}
