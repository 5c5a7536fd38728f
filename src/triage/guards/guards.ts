import type { Case } from '../case.ts';
import { readClaim, type Claim } from '../sender/claim.ts';
import { Stop, type Verdict } from '../verdict.ts';
import { automaticMail } from './automatic-mail.ts';
import { flood } from './flood.ts';
import type { Guard, SenderGuard } from './guard.ts';
import { hourlyLimit } from './hourly-limit.ts';
import { ownMail } from './own-mail.ts';
import { possibleAutoReply } from './possible-auto-reply.ts';
import { seenBefore } from './seen-before.ts';
import { tooLarge } from './too-large.ts';

const GUARDS: Guard[] = [seenBefore, ownMail, automaticMail];
const SENDER_GUARDS: SenderGuard[] = [possibleAutoReply, flood, hourlyLimit, tooLarge];

/** Runs the guards in order. Gives who the mail says it is from, if none stops it. */
export async function passGuards(mail: Case): Promise<Claim> {
  for (const guard of GUARDS) obey(mail, await guard(mail));
  const claim = await readClaim(mail);
  for (const guard of SENDER_GUARDS) obey(mail, await guard(mail, claim));
  return claim;
}

function obey({ waived, trail }: Case, verdict: Verdict | null): void {
  if (!verdict) return;
  // No decision of a person makes a mail smaller, or a second copy worth writing.
  const final = verdict.outcome === 'duplicate' || verdict.reason === 'too-large';
  if (final || waived.length === 0) throw new Stop(verdict);
  trail.note(`${verdict.explanation} A person has released it all the same.`);
}
