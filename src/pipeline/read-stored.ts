import { readUnopened } from '../triage/read-unopened.ts';
import type { Reading } from '../triage/reading.ts';
import { tokenPasswords, type Services } from './services.ts';
import { rawOf, type StoredMail } from './stored-mail.ts';

/** Reads a mail, or only its headers if it is over the size limit. */
export async function readStored(
  { config, database, readers }: Pick<Services, 'config' | 'database' | 'readers'>,
  mail: Pick<StoredMail, 'id' | 'size' | 'head'>,
): Promise<Reading> {
  const { mailSize } = config.limits;
  if (mail.size <= mailSize) return (await readers.read([await rawOf(database, mail)]))[0] as Reading;
  const megabytes = Number((mailSize / 2 ** 20).toPrecision(3));
  return readUnopened(mail.head, tokenPasswords(config), `The mail is larger than ${megabytes} MB.`);
}
