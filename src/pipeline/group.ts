import type { DeskReader } from '../desk/desk.ts';
import { spellingsOf } from '../mail/address.ts';
import type { Session } from '../platform/sql.ts';
import { floodKeyOf } from '../triage/guards/flood.ts';
import type { Plan } from '../triage/plan.ts';
import type { Reading } from '../triage/reading.ts';
import { unseenAmong } from './history.ts';
import { processMail, type Lane } from './process-mail.ts';
import type { StoredMail } from './stored-mail.ts';

export type Group = { mail: StoredMail; reading: Promise<Reading> }[];

const MOST_IN_GROUP = 25;

/**
 * A group holds its locks for longer than one mail would, so it gives way rather than wait for another's.
 * Its statements are all index look-ups, which are not worth planning anew for each mail.
 */
const SETTINGS = `
  SELECT set_config('lock_timeout', '250ms', true), set_config('plan_cache_mode', 'force_generic_plan', true),
    set_config('enable_seqscan', 'off', true)`;

/** The next mails, as far as they are being read ahead. */
export function nextGroup(mails: StoredMail[], readings: Map<StoredMail, Promise<Reading>>): Group {
  const group: Group = [];
  for (const mail of mails.slice(0, MOST_IN_GROUP)) {
    const reading = readings.get(mail);
    if (!reading) break;
    group.push({ mail, reading });
  }
  return group;
}

/**
 * Processes a backlog's mails one after another, just as they would be singly, but under one commit,
 * which is the dearest step. Each sees what those before it have written. If one fails, none is done.
 */
export async function processGroup(lane: Lane, group: Group): Promise<Plan[]> {
  // No lock is held while a mail is read, since that may hang.
  const members = await Promise.all(
    group.map(async ({ mail, reading }) => ({ mail, reading: await reading })),
  );
  const readings = members.map(({ reading }) => reading);

  return lane.session.transaction(async (sql) => {
    await sql.query(SETTINGS);
    const session: Session = { ...sql, transaction: (work) => work(sql) };
    const unseen = await unseenAmong(
      sql,
      readings.flatMap((reading) => likelyKeys(lane, reading)),
    );
    let desk = await knowingSenders(lane.desk, readings);

    const plans: Plan[] = [];
    for (const { mail, reading } of members) {
      const plan = await processMail({ ...lane, session, desk, group: { unseen } }, mail, reading);
      const madeContact = plan.change?.type !== 'time-entry' && plan.change?.contact?.id === null;
      if (madeContact) desk = lane.desk;
      plans.push(plan);
    }
    return plans;
  });
}

/** What the guards will ask about a mail, if it is from whom its From line says. */
function likelyKeys({ mailbox }: Lane, reading: Reading): string[] {
  const sender = { address: reading.email.from?.address ?? null, technician: null };
  return [reading.fingerprint, floodKeyOf({ ...reading, mailbox }, sender)];
}

/** Looks all the senders up at once. */
async function knowingSenders(desk: DeskReader, readings: Reading[]): Promise<DeskReader> {
  const asked = readings.flatMap(({ email }) => (email.from ? spellingsOf(email.from.address) : []));
  const { technicians, contacts } = await desk.people(asked);
  return {
    ...desk,
    async people(addresses) {
      if (!addresses.every((address) => asked.includes(address))) return desk.people(addresses);
      const wanted = ({ email }: { email: string }): boolean => addresses.includes(email);
      return { technicians: technicians.filter(wanted), contacts: contacts.filter(wanted) };
    },
  };
}
