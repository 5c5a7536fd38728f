import type { DeskReader } from '../desk/desk.ts';
import { spellingsOf } from '../mail/address.ts';
import type { Session } from '../platform/sql.ts';
import { floodKeyOf } from '../triage/guards/flood.ts';
import type { Plan } from '../triage/plan.ts';
import type { Reading } from '../triage/reading.ts';
import { unseenAmong } from './history.ts';
import { processMail, type Lane } from './process-mail.ts';
import { hasRules } from './rules.ts';
import { isSmall, type StoredMail } from './stored-mail.ts';

export interface Group {
  mails: StoredMail[];
  /** Under way, for more than one mail. */
  readings: Promise<Reading[]> | null;
}

const MOST_IN_GROUP = 25;

/**
 * A group holds its locks for longer than one mail would, so it gives way rather than wait for another's.
 * Its statements are all index look-ups, which are not worth planning anew for each mail.
 */
const SETTINGS = `
  SELECT set_config('lock_timeout', '250ms', true), set_config('plan_cache_mode', 'force_generic_plan', true),
    set_config('enable_seqscan', 'off', true)`;

/**
 * Cuts a turn's mails into groups, and has those read while the earlier ones are written. A large mail
 * goes alone, to spare memory, and so does one that has crashed a worker.
 */
export function inGroups(lane: Lane, mails: StoredMail[], over: AbortSignal): Group[] {
  const { config, desk, readers } = lane.services;
  const canRollBack = desk.local && !hasRules(lane);
  const mayJoin = (mail: StoredMail): boolean =>
    canRollBack &&
    !mail.inRules &&
    mail.crashes === 0 &&
    isSmall(mail) &&
    mail.size <= config.limits.mailSize;

  const runs: StoredMail[][] = [];
  for (const mail of mails) {
    const run = runs.at(-1);
    if (run?.[0] && run.length < MOST_IN_GROUP && mayJoin(run[0]) && mayJoin(mail)) run.push(mail);
    else runs.push([mail]);
  }

  // Nothing is read ahead of a suspect: it is to be tried alone.
  const suspect = mails.find(({ crashes }) => crashes > 0)?.id ?? Infinity;
  return runs.map((run) => {
    const ahead = run.length > 1 && run.every(({ id }) => id < suspect);
    const readings = ahead
      ? readers.read(
          run.map(({ head }) => head),
          over,
        )
      : null;
    // A failure is dealt with when the group's turn comes, if it does.
    readings?.catch(() => undefined);
    return { mails: run, readings };
  });
}

/**
 * Processes a backlog's mails one after another, just as they would be singly, but under one commit,
 * which is the dearest step. Each sees what those before it have written. If one fails, none is done.
 */
export function processGroup(lane: Lane, mails: StoredMail[], readings: Reading[]): Promise<Plan[]> {
  return lane.session.transaction(async (sql) => {
    await sql.query(SETTINGS);
    const session: Session = { ...sql, transaction: (work) => work(sql) };
    const unseen = await unseenAmong(
      sql,
      readings.flatMap((reading) => likelyKeys(lane, reading)),
    );
    let desk = await knowingSenders(lane.desk, readings);

    // The connection keeps statements in order, so the next mail can be decided while one is under way.
    const underWay: Promise<void>[] = [];
    const beforeCommit = (statement: Promise<void>): void => {
      underWay.push(statement);
      statement.catch(() => undefined);
    };

    const plans: Plan[] = [];
    for (const [index, mail] of mails.entries()) {
      const reading = readings[index] as Reading;
      const plan = await processMail(
        { ...lane, session, desk, group: { unseen, beforeCommit } },
        mail,
        reading,
      );
      const madeContact = plan.change?.type !== 'time-entry' && plan.change?.contact?.id === null;
      if (madeContact) desk = lane.desk;
      plans.push(plan);
    }
    await Promise.all(underWay);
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
