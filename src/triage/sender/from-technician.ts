import type { Change } from '../../desk/change.ts';
import type { Target, Technician } from '../../desk/records.ts';
import type { Case } from '../case.ts';
import { planNote } from '../changes/note.ts';
import { planTicket } from '../changes/ticket.ts';
import { planTimeEntry } from '../changes/time-entry.ts';
import { planTimer } from '../changes/timer.ts';
import { technicianBody, ticketBody } from '../content/body.ts';
import { NO_INDICATORS } from '../indicators/read.ts';
import { resolveIndicators } from '../indicators/resolve.ts';
import { activeTechnician, lookUp } from './claim.ts';
import { requesterOf } from './from-customer.ts';
import { requireProof } from './proof.ts';

export async function fromTechnician(
  mail: Case,
  technician: Technician,
  indicatorLine: string | null,
  target: Target | null,
): Promise<Change> {
  await requireProof(mail, technician, target);
  mail.trail.about = target?.number ?? null;

  const indicators = indicatorLine
    ? await resolveIndicators(mail, indicatorLine, technician, target)
    : NO_INDICATORS;
  if (!target) return planTicket(mail, { ...(await requester(mail)), technician, body: ticketBody(mail) });

  const { hours, status } = indicators;
  if (indicators.timer) return planTimer(mail, target, technician, indicators);
  if (hours !== null) return planTimeEntry(mail, target, technician, { ...indicators, hours });
  return planNote(mail, target, { author: technician.email, technician, status, body: technicianBody(mail) });
}

/** A technician's own ticket is internal. One that they forward belongs to whoever wrote to them. */
async function requester(mail: Case): ReturnType<typeof requesterOf> {
  const original = mail.email.forwardedFrom && (await lookUp(mail, mail.email.forwardedFrom));
  if (!original || activeTechnician(original)) {
    return { company: await mail.desk.internalCompany(), contact: null };
  }
  mail.trail.note(`It forwards a mail from ${original.address}, who is the requester.`);
  return requesterOf(mail, original);
}
