import type { Change } from '../../desk/change.ts';
import type { Company, Target } from '../../desk/records.ts';
import type { Case } from '../case.ts';
import { planNote } from '../changes/note.ts';
import { planTicket } from '../changes/ticket.ts';
import { noteBody, ticketBody } from '../content/body.ts';
import { sameName } from '../names.ts';

const MOST_MACHINE_IDS = 200;

/** The change for a mail that names a Kaseya machine, or `null` if it is ordinary mail after all. */
export async function fromKaseya(
  mail: Case,
  target: Target | null,
  author: string | null,
): Promise<Change | null> {
  const machine = await findMachine(mail);
  if (!machine || (target && target.company.id !== machine.company.id)) return null;

  const { company, id, name } = machine;
  mail.trail.isAlert = true;
  mail.trail.note(`The Kaseya machine ${id} belongs to ${company.name}.`);
  if (target) return planNote(mail, target, { author, body: noteBody(mail) });

  const device = (await mail.desk.deviceNamed(company, name)) ?? (await mail.desk.deviceNamed(company, id));
  return planTicket(mail, { company, device, body: ticketBody(mail) });
}

async function findMachine({
  email,
  desk,
}: Case): Promise<{ id: string; name: string; company: Company } | null> {
  const machines = machineIds(`${email.subject}\n${email.text}`).map((id) => {
    const [name = '', ...groups] = id.split('.');
    return { id, name, companyNames: [groups.join('.'), groups[0] ?? ''] };
  });
  if (machines.length === 0) return null;

  const companies = await desk.companiesNamed([
    ...new Set(machines.flatMap(({ companyNames }) => companyNames)),
  ]);
  for (const { id, name, companyNames } of machines) {
    const [company] = companyNames.flatMap((group) =>
      companies.filter((found) => sameName(found.name, group)),
    );
    if (company) return { id, name, company };
  }
  return null;
}

/** Dotted names, in order. Mail and web addresses look the same, and are passed over. */
function machineIds(text: string): string[] {
  const ids = new Set<string>();
  for (const [word] of text.replace(/\.{2,}/g, ' ').matchAll(/(?:\/\/)?[\p{L}\p{N}_.@-]+/gu)) {
    if (word.length > 200 || /^(\/\/|www\.)|@/i.test(word)) continue;
    const parts = word.split('.').filter(Boolean);
    if (parts.length > 1) ids.add(parts.join('.'));
    if (ids.size === MOST_MACHINE_IDS) break;
  }
  return [...ids];
}
