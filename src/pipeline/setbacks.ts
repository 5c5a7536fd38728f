import { messageOf, Outage } from '../platform/errors.ts';
import { backoff, SECOND } from '../platform/time.ts';
import type { Plan } from '../triage/plan.ts';
import { readUnopened } from '../triage/read-unopened.ts';
import { impose } from '../triage/triage.ts';
import { hold } from '../triage/verdict.ts';
import { carryOut, given, type Lane } from './process-mail.ts';
import { tokenPasswords } from './services.ts';
import type { StoredMail } from './stored-mail.ts';

export const MOST_CRASHES = 3;

/** Puts a mail off after an error, and gives the wait. An outage never counts against the mail. */
export async function postpone(
  { services, session }: Lane,
  mail: StoredMail,
  error: unknown,
): Promise<number> {
  const outage = error instanceof Outage;
  const waitMs = outage ? (error.retryAfterMs ?? backoff(mail.failures + 1, 10 * SECOND)) : SECOND / 4;

  const context = { mail: mail.id, mailbox: mail.mailbox };
  if (outage) services.log.warn(context, `The mail has to wait: ${messageOf(error)}`);
  else services.log.error(context, `The mail crashed its worker: ${messageOf(error)}`);

  await session.query(
    `UPDATE mail SET failures = failures + 1, crashes = crashes + $2, last_error = $3,
       retry_at = now() + $4 * interval '1 ms'
     WHERE id = $1 AND outcome IS NULL`,
    [mail.id, outage ? 0 : 1, messageOf(error), waitMs],
  );
  return waitMs;
}

/** Holds a mail without opening it again. */
export async function holdCrashed(lane: Lane, mail: StoredMail): Promise<Plan> {
  const verdict = hold(
    'crashed',
    `It crashed or hung a worker ${MOST_CRASHES} times. The last error: ${mail.lastError}`,
    'Read the original with "ticketpost show ID --raw". Release it to try again.',
  );
  // Once this has failed too, not even the headers are trusted.
  const head = mail.crashes > MOST_CRASHES ? Buffer.from(`X-Mail-Id: ${mail.id}\r\n\r\n`) : mail.head;
  const reading = readUnopened(head, tokenPasswords(lane.services.config), null);
  return carryOut(lane, mail, reading, await impose(given(lane, mail, reading), verdict));
}
