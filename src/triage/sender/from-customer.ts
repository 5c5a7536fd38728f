import type { Change, NewTicket } from '../../desk/change.ts';
import type { Target } from '../../desk/records.ts';
import { spellingsOf } from '../../mail/address.ts';
import type { Case } from '../case.ts';
import { planNote } from '../changes/note.ts';
import { planTicket } from '../changes/ticket.ts';
import { noteBody, ticketBody } from '../content/body.ts';
import { fail, Stop } from '../verdict.ts';
import type { Person } from './claim.ts';
import { matchContact } from './match.ts';

/** Mail from anyone who is not a technician. */
export async function fromCustomer(mail: Case, sender: Person, target: Target | null): Promise<Change> {
  if (!target) return planTicket(mail, { ...(await requesterOf(mail, sender)), body: ticketBody(mail) });

  const { contact } = await matchContact(mail, sender, target.company);
  if (contact?.company.id !== target.company.id) await requirePlaceOnThread(mail, sender, target);
  mail.trail.about = target.number;
  return planNote(mail, target, { author: sender.address, contact, body: noteBody(mail) });
}

export async function requesterOf(
  mail: Case,
  person: Person,
): Promise<Pick<NewTicket, 'company' | 'contact'>> {
  const match = await matchContact(mail, person, null);
  if (match.contact) return { company: match.contact.company, contact: match.contact };

  const who = person.address ?? 'A mail without a sender';
  if (match.several) mail.trail.warn('sender-ambiguous', `${who} matches several companies.`);
  else mail.trail.warn('sender-unknown', `${who} matches no contact or company.`);
  return { company: await mail.desk.internalCompany(), contact: null };
}

async function requirePlaceOnThread(
  { history, waived, trail }: Case,
  { address }: Person,
  target: Target,
): Promise<void> {
  if (waived.includes('wrong-company'))
    return trail.note('A person has allowed this sender to add the note.');
  if (
    address &&
    (address === target.contact || (await history.isParticipant(target.number, spellingsOf(address))))
  ) {
    return trail.note(`${address} is on its thread.`);
  }

  trail.note(`The sender is neither of ${target.company.name} nor on its thread.`);
  throw new Stop(
    fail(
      'wrong-company',
      'This address may not add to the request that the mail refers to.',
      'Write from the address that the request came from, or send a new mail with a subject of its own.',
    ),
  );
}
