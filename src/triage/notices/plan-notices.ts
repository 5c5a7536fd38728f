import type { Change } from '../../desk/change.ts';
import type { Case } from '../case.ts';
import type { PlannedNotice } from '../plan.ts';
import type { Verdict } from '../verdict.ts';
import { audience, toFailureRecipients, toSender, type Wanted } from './audience.ts';
import { permitted } from './permit.ts';

/** Who hears that a mail was written. */
export async function noticesOfChange(mail: Case, change: Change): Promise<PlannedNotice[]> {
  if (!mail.config.notices) return [];
  const unmatched = mail.trail.warnings.some(({ code }) => code.startsWith('sender-'));
  const failure = unmatched ? audience(mail, 'failure', 'unmatched', change) : [];
  const success = audience(mail, 'success', change.type, change);
  const wanted = [...failure, ...success.filter(({ as }) => !(unmatched && as === 'sender'))];
  return permitted(mail, withXml(mail, wanted), change);
}

/** Who hears that it was not. */
export async function noticesOfVerdict(mail: Case, verdict: Verdict): Promise<PlannedNotice[]> {
  if (!mail.config.notices) return [];
  const { outcome, reason, startsRun } = verdict;

  if (reason === 'rate-limit') {
    const wanted = [
      ...toSender(mail, 'failure', 'over-limit'),
      ...(startsRun ? toFailureRecipients(mail, 'overrun') : []),
    ];
    return permitted(
      mail,
      wanted.map((notice) => ({ ...notice, once: true })),
    );
  }
  if (reason === 'flood') return permitted(mail, startsRun ? toFailureRecipients(mail, 'flood') : []);
  if (outcome === 'held') return permitted(mail, toFailureRecipients(mail, 'held'));
  // An answer would tell whoever is guessing at the password that there is something here to guess at.
  if (reason === 'ates-auth') return permitted(mail, toFailureRecipients(mail, 'failed'));
  return outcome === 'failed' ? permitted(mail, withXml(mail, audience(mail, 'failure', 'failed'))) : [];
}

const withXml = ({ mailbox }: Case, wanted: Wanted[]): Wanted[] =>
  mailbox.ates?.xmlNotices ? wanted.flatMap((notice) => [notice, { ...notice, template: 'xml' }]) : wanted;
