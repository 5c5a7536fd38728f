import type { IncomingMail } from '../intake/source.ts';
import { storeMails } from '../intake/store.ts';
import { wakeMailbox } from './jobs.ts';
import { tokenPasswords, type Services } from './services.ts';

/** Commits mails, then wakes a worker for them. Gives their ids. */
export async function receive(
  { config, database, queue }: Services,
  mails: IncomingMail[],
): Promise<number[]> {
  if (mails.length === 0) return [];
  const stored = await storeMails(database, mails, tokenPasswords(config));

  for (const mailbox of new Set(stored.map((mail) => mail.mailbox))) {
    const mailIds = stored.filter((mail) => mail.mailbox === mailbox).map(({ id }) => id);
    // Not awaited: the source can be told at once, however the queue is.
    void wakeMailbox(queue, { mailbox, mailIds });
  }
  return stored.map(({ id }) => id);
}
