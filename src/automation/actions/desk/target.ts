import type { NewNote } from '../../../desk/change.ts';
import type { Target, Technician } from '../../../desk/records.ts';
import { numbersIn } from '../../../mail/subject.ts';
import { Trail } from '../../../triage/case.ts';
import { findTarget } from '../../../triage/find-target.ts';
import { quoted } from '../../../triage/names.ts';
import { activeTechnician } from '../../../triage/sender/claim.ts';
import { fromCustomer } from '../../../triage/sender/from-customer.ts';
import { requireProof } from '../../../triage/sender/proof.ts';
import type { Scope, StepContext } from '../../action.ts';
import { UNWRITTEN_NUMBER } from '../../engine/run-desk.ts';
import { line, refuse } from './keys.ts';

/** Each number costs a look-up, and the text may be a whole mail. */
const MOST_NUMBERS = 20;

/** One that comes out empty is a mistake, and does not mean the mail's own. */
export const ticketKey = line.optional().transform((render) => (scope: Scope) => render?.(scope));

export interface Found extends Pick<NewNote, 'target' | 'technician' | 'contact'> {
  /** Whether the sender's right to it was checked. If not, the rule acts in its own name. */
  bySender: boolean;
}

export const byRule = (target: Target): Found => ({
  target,
  technician: null,
  contact: null,
  bySender: false,
});

/** The target that a step names, or else the mail's own, to which the sender must have the right. */
export async function targetOf(step: StepContext, given: string | undefined): Promise<Found> {
  if (given !== undefined) return byRule(await numberedIn(step, given));

  const { facts, claim } = step.mail ?? refuse('Without a mail, this step needs a "ticket".');
  const target = (await findTarget(facts)) ?? refuse('The mail names no ticket, and replies to none.');
  const found = { ...byRule(target), technician: claim.technician, bySender: true };
  if (claim.technician) {
    await requireProof(facts, claim.technician, target);
  } else {
    // Standard processing judges the sender. Its note is dropped, and so are the warnings about it.
    const note = await fromCustomer({ ...facts, trail: new Trail() }, claim, target);
    if (note.type === 'note') found.contact = note.contact;
  }
  facts.trail.about = target.number;
  return found;
}

export async function ticketOf(step: StepContext, given: string | undefined): Promise<Found> {
  const found = await targetOf(step, given);
  const { kind, number } = found.target;
  return kind === 'ticket' ? found : refuse(`${number} is a ${kind}, and this step works only on a ticket.`);
}

async function numberedIn({ desk: { reader } }: StepContext, text: string): Promise<Target> {
  const numbers = text.includes(UNWRITTEN_NUMBER)
    ? [UNWRITTEN_NUMBER]
    : numbersIn(text, reader.numberPattern);
  for (const number of numbers.slice(0, MOST_NUMBERS)) {
    const target = await reader.target(number);
    if (target) return target;
  }
  return refuse(numbers[0] ? `There is no ticket ${numbers[0]}.` : `${quoted(text)} holds no ticket number.`);
}

export async function technicianAt({ desk }: StepContext, address: string): Promise<Technician> {
  const people = await desk.reader.people([address.toLowerCase()]);
  return activeTechnician(people) ?? refuse(`No active technician has the address ${quoted(address)}.`);
}
