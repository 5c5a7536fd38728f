import type { Mailbox } from '../config/mailbox.ts';
import { SECOND } from '../platform/time.ts';
import type { Plan } from '../triage/plan.ts';
import type { Reading } from '../triage/reading.ts';
import { nextGroup, processGroup } from './group.ts';
import { wakeCourier, wakeMailbox } from './jobs.ts';
import { processMail, type Lane } from './process-mail.ts';
import { readStored } from './read-stored.ts';
import type { Services } from './services.ts';
import { holdCrashed, MOST_CRASHES, postpone } from './setbacks.ts';
import { isSmall, type StoredMail } from './stored-mail.ts';
import { mailboxesDue, nextWaiting } from './waiting.ts';

const LONGEST_TURN = 5 * SECOND;
/** How long to wait for the mail in another mailbox that ours must follow. */
const WHEN_BLOCKED = SECOND / 10;

interface Turn {
  done: number;
  notices: number;
  retryInMs?: number;
}

/**
 * Works through a mailbox's next mails, in order, then goes to the back of the queue so that other
 * mailboxes have their turn. One worker at a time is at a mailbox, across processes.
 */
export async function takeTurn(services: Services, mailbox: Mailbox, stopping: AbortSignal): Promise<void> {
  const { config, database, desk, queue } = services;
  const others = config.mailboxes.map(({ name }) => name).filter((name) => name !== mailbox.name);

  const turn = await database.exclusively(`mailbox:${mailbox.name}`, async (session, lost) => {
    const mails = await nextWaiting(session, mailbox.name, others);
    return workThrough({ services, mailbox, session, desk: desk.reader(session) }, mails, [stopping, lost]);
  });
  if (!turn) return;
  if (turn.notices > 0) await wakeCourier(queue);

  // Asked after letting go, since the job for a mail that came meanwhile has found the mailbox taken.
  if (turn.retryInMs !== undefined || (await mailboxesDue(database, [mailbox.name])).length > 0) {
    await wakeMailbox(queue, { mailbox: mailbox.name }, turn.retryInMs ?? (turn.done > 0 ? 0 : WHEN_BLOCKED));
  }
}

async function workThrough(lane: Lane, mails: StoredMail[], stops: AbortSignal[]): Promise<Turn> {
  const { services } = lane;
  const turn: Turn = { done: 0, notices: 0 };
  const deadline = Date.now() + LONGEST_TURN;
  const over = new AbortController();
  const readings = readAhead(services, mails, over.signal);
  // A group that fails is undone, and its mails go singly, which shows the one to blame.
  let singlyUntil = services.desk.local ? 0 : mails.length;

  for (let mail = mails[0]; mail; mail = mails[turn.done]) {
    if (stops.some(({ aborted }) => aborted) || (turn.done > 0 && Date.now() > deadline)) break;
    const group = turn.done < singlyUntil ? [] : nextGroup(mails.slice(turn.done), readings);
    let plans: Plan[] = [];
    try {
      plans =
        group.length > 1
          ? await processGroup(lane, group)
          : [await processSingly(lane, mail, readings.get(mail))];
    } catch (error) {
      if (group.length > 1) singlyUntil = turn.done + group.length;
      else turn.retryInMs = await postpone(lane, mail, error);
    }
    if (turn.retryInMs !== undefined) break;

    for (const { outcome, reason, notices } of plans) {
      services.log.info(
        { mail: mails[turn.done++]?.id, mailbox: mail.mailbox, reason: reason ?? undefined },
        outcome,
      );
      turn.notices += notices.length;
    }
  }
  over.abort();
  return turn;
}

async function processSingly(
  lane: Lane,
  mail: StoredMail,
  reading: Promise<Reading> | undefined,
): Promise<Plan> {
  if (mail.crashes >= MOST_CRASHES) return holdCrashed(lane, mail);
  return processMail(lane, mail, await (reading ?? readStored(lane.services, mail)));
}

/** Small mails are read while those before them are written. Large ones wait, to spare memory. */
function readAhead(
  services: Services,
  mails: StoredMail[],
  signal: AbortSignal,
): Map<StoredMail, Promise<Reading>> {
  const suspect = mails.findIndex((mail) => mail.crashes > 0);
  const ahead = (suspect < 0 ? mails : mails.slice(0, suspect)).filter(isSmall);
  const readings = new Map(ahead.map((mail) => [mail, readStored(services, mail, signal)]));
  // A failure is dealt with when that mail's turn comes, if it does.
  for (const reading of readings.values()) reading.catch(() => undefined);
  return readings;
}
