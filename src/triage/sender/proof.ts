import type { Technician } from '../../desk/records.ts';
import type { Case } from '../case.ts';
import { hold, Stop } from '../verdict.ts';
import { looksForged, receiversProof } from './receiver.ts';

/** A From line is easy to forge, and a technician's mail can log time and close tickets. */
export function requireProof(mail: Case, technician: Technician): void {
  const grounds = groundsToBelieve(mail, technician);
  if (grounds) return mail.trail.note(`It is from the technician ${technician.name}: ${grounds}.`);

  const doubt = looksForged(mail) ? 'the receiver says that it is forged' : 'nothing proves it';
  throw new Stop(
    hold(
      'sender-unverified',
      `It claims to be from the technician ${technician.email}, but ${doubt}.`,
      "Ask them, and release it if it is theirs. If all their mail is held, set the mailbox's trustedReceiver.",
    ),
  );
}

function groundsToBelieve(mail: Case, technician: Technician): string | null {
  const { verifyTechnicians } = mail.mailbox;
  if (verifyTechnicians === 'off') return 'the mailbox trusts the From line';
  if (mail.waived.includes('sender-unverified')) return 'a person has vouched for it';
  if (mail.email.ambiguousFrom) return null;

  const proof = receiversProof(mail, technician.email);
  if (proof) return proof;
  return verifyTechnicians === 'lenient' && !looksForged(mail) ? 'nothing says that it is forged' : null;
}
