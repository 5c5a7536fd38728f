import type { Kind } from '../config/mailbox.ts';
import type { Change } from '../desk/change.ts';
import { mailboxAt, spellingsOf } from '../mail/address.ts';
import { requireValidToken } from './alerts/authenticate.ts';
import { fromKaseya } from './alerts/from-kaseya.ts';
import { fromToken } from './alerts/from-token.ts';
import { Trail, type Case, type Given, type Memo } from './case.ts';
import { timeEntryKind } from './changes/time-entry.ts';
import { findTarget } from './find-target.ts';
import { passGuards } from './guards/guards.ts';
import { noticesOfChange, noticesOfVerdict } from './notices/plan-notices.ts';
import type { Plan } from './plan.ts';
import { attribute, type Claim } from './sender/claim.ts';
import { fromCustomer } from './sender/from-customer.ts';
import { fromTechnician } from './sender/from-technician.ts';
import { Stop, type Verdict } from './verdict.ts';

export interface Decision {
  plan: Plan;
  memo: Memo;
}

/** Decides what becomes of a mail. It reads the desk and our history, and writes nothing. */
export async function triage(given: Given): Promise<Decision> {
  const mail = openCase(given);
  try {
    return await accept(mail, await decide(mail));
  } catch (error) {
    if (error instanceof Stop) return refuse(mail, error.verdict);
    throw error;
  }
}

export interface Admitted {
  facts: Case;
  claim: Claim;
}

/** A mail as rules get it, or `null` if the guards or the token check stop it. */
export async function admit(given: Given): Promise<Admitted | null> {
  const facts = openCase(given);
  try {
    const claim = await passGuards(facts);
    if (facts.mailbox.ates) requireValidToken(facts, facts.mailbox.ates);
    return { facts, claim };
  } catch (error) {
    if (error instanceof Stop) return null;
    throw error;
  }
}

/** The plan for a verdict that was reached outside triage. */
export const impose = (given: Given, verdict: Verdict): Promise<Decision> => refuse(openCase(given), verdict);

/** The plan for a decision that the desk would not carry out. */
export function overturn(given: Given, { plan, memo }: Decision, verdict: Verdict): Promise<Decision> {
  const mail = openCase(given);
  const { change, author, participants } = plan;
  mail.trail.trace.push(...plan.trace);
  mail.trail.author = author;
  if (change) mail.trail.kind = kindOf(change);
  if (change && change.type !== 'ticket') mail.trail.about = change.target.number;
  return refuse(mail, verdict).then((refused) => ({ memo, plan: { ...refused.plan, participants } }));
}

function kindOf(change: Change): Kind {
  if (change.type === 'ticket') return 'ticket';
  return change.type === 'note' ? `${change.target.kind}Note` : timeEntryKind(change.target);
}

async function decide(mail: Case): Promise<Change> {
  const { ates, kaseya } = mail.mailbox;
  const claim = await passGuards(mail);
  if (ates) return fromToken(mail, requireValidToken(mail, ates), claim.address);

  const target = await findTarget(mail);
  if (target) mail.trail.kind = `${target.kind}Note`;

  // A technician who answers an alert's ticket repeats the machine's name, but sends no alert.
  const alert =
    kaseya &&
    !(claim.technician && (target ?? claim.indicatorLine)) &&
    (await fromKaseya(mail, target, claim.address));
  if (alert) return alert;

  return claim.technician
    ? fromTechnician(mail, claim.technician, claim.indicatorLine, target)
    : fromCustomer(mail, claim, target);
}

function openCase(given: Given): Case {
  const trail = new Trail();
  trail.sender = trail.author = attribute(given).sender?.address ?? null;
  trail.trace.push(...(given.foreword ?? []));
  return { ...given, trail };
}

export async function accept(mail: Case, change: Change): Promise<Decision> {
  mail.trail.kind = kindOf(change);
  const notices = await noticesOfChange(mail, change);
  const { author, warnings, trace, memo, isAlert } = mail.trail;
  const participants = participantsOf(mail, change);
  const unrefused = { reason: null, explanation: null, advice: null, about: null };
  return {
    memo,
    plan: {
      outcome: change.type,
      ...unrefused,
      author,
      change,
      ...(isAlert && { alert: true }),
      participants,
      warnings,
      notices,
      trace,
    },
  };
}

export async function refuse(mail: Case, verdict: Verdict): Promise<Decision> {
  const { outcome, reason, explanation, advice } = verdict;
  mail.trail.note(explanation);
  const notices = await noticesOfVerdict(mail, verdict);
  const { author, about, trace, memo } = mail.trail;
  const unwritten = { change: null, participants: [], warnings: [] };
  return {
    memo,
    plan: { outcome, reason, explanation, advice, about, author, ...unwritten, notices, trace },
  };
}

/** The plan for a mail that a rule has stopped, having written nothing. */
export function handled({ trail: { author, trace, memo } }: Case): Decision {
  const nothing = { reason: null, explanation: null, advice: null, about: null, change: null };
  return {
    memo,
    plan: { outcome: 'handled', ...nothing, author, participants: [], warnings: [], notices: [], trace },
  };
}

function participantsOf({ email, config, trail }: Case, change: Change): string[] {
  const recipients = [...email.to, ...email.cc].map(({ address }) => address);
  const requester = change.type === 'ticket' && change.technician ? email.forwardedFrom?.address : null;
  const outsiders = [trail.author, requester, ...recipients].flatMap((address) =>
    address && !mailboxAt(config.mailboxes, address) ? spellingsOf(address) : [],
  );
  return [...new Set(outsiders)];
}
