import type { Mailbox } from '../config/mailbox.ts';
import { SECOND } from '../platform/time.ts';
import type { Plan } from '../triage/plan.ts';
import { inGroups, processGroup } from './group.ts';
import { wakeCourier, wakeMailbox } from './jobs.ts';
import { processMail, type Lane } from './process-mail.ts';
import { readStored } from './read-stored.ts';
import { recordShadow } from './record.ts';
import { processRemotely } from './remote.ts';
import { applyRules, decideWithoutTrace, hasRules } from './rules.ts';
import type { Services } from './services.ts';
import { holdCrashed, MOST_CRASHES, postpone } from './setbacks.ts';
import type { StoredMail } from './stored-mail.ts';
import { mailboxesDue, nextWaiting } from './waiting.ts';

const LONGEST_TURN = 5 * SECOND;
const MOST_IN_TURN = 500;
const MOST_IN_REMOTE_TURN = 20;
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
    const mails = await nextWaiting(
      session,
      mailbox.name,
      others,
      desk.local ? MOST_IN_TURN : MOST_IN_REMOTE_TURN,
    );
    return workThrough({ services, mailbox, session, desk: desk.reader(session) }, mails, [stopping, lost]);
  });
  if (!turn) return;
  // A rule may have put mail of its own in the outbox.
  if (turn.notices > 0 || (turn.done > 0 && hasRules({ services, mailbox }))) await wakeCourier(queue);

  // Asked after letting go, since the job for a mail that came meanwhile has found the mailbox taken.
  if (turn.retryInMs !== undefined || (await mailboxesDue(database, [mailbox.name])).length > 0) {
    await wakeMailbox(queue, { mailbox: mailbox.name }, turn.retryInMs ?? (turn.done > 0 ? 0 : WHEN_BLOCKED));
  }
}

async function workThrough(lane: Lane, mails: StoredMail[], stops: AbortSignal[]): Promise<Turn> {
  const turn: Turn = { done: 0, notices: 0 };
  const deadline = Date.now() + LONGEST_TURN;
  const over = new AbortController();
  const mayGoOn = (): boolean =>
    turn.retryInMs === undefined &&
    !stops.some(({ aborted }) => aborted) &&
    (turn.done === 0 || Date.now() < deadline);

  const count = ({ outcome, reason, notices }: Plan): void => {
    const mail = mails[turn.done++]?.id;
    turn.notices += notices.length;
    lane.services.log.info({ mail, mailbox: lane.mailbox.name, reason: reason ?? undefined }, outcome);
  };

  try {
    for (const group of inGroups(lane, mails, over.signal)) {
      if (!mayGoOn()) break;
      // A group that fails is undone, and its mails go singly, which shows the one to blame.
      const plans = await group.readings
        ?.then((readings) => processGroup(lane, group.mails, readings))
        .catch(() => null);
      plans?.forEach(count);

      for (const mail of plans ? [] : group.mails) {
        if (!mayGoOn()) break;
        await processSingly(lane, mail).then(count, async (error: unknown) => {
          turn.retryInMs = await postpone(lane, mail, error);
        });
      }
    }
  } finally {
    over.abort();
  }
  return turn;
}

async function processSingly(lane: Lane, mail: StoredMail): Promise<Plan> {
  if (mail.crashes >= MOST_CRASHES) return holdCrashed(lane, mail);
  const reading = await readStored(lane.services, mail);
  const process = lane.services.desk.local ? processMail : processRemotely;
  if (!hasRules(lane) && !mail.inRules) return process(lane, mail, reading);
  if (lane.mailbox.shadow)
    return recordShadow(lane.session, mail, reading, await decideWithoutTrace(lane, mail, reading));

  const after = await applyRules(lane, mail, reading);
  return 'settled' in after ? after.settled : process({ ...lane, afterRules: after.goOn }, mail, reading);
}
