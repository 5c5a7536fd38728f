import { setTimeout as sleep } from 'node:timers/promises';
import type { NewContact, NewTicket } from '../../change.ts';
import { NO_NAME } from '../read/contacts.ts';
import { create, cutTo, equals, idsOf, type Body } from './entities.ts';
import type { Job, Part } from './job.ts';
import { checked, userDefined } from './values.ts';

const NAME_LENGTH = 50;
const TRY_AGAIN_MS = 200;

export function splitName(name: string, email: string): { firstName: string; lastName: string } {
  const whole = name.trim() && !name.includes('@') ? name : email.replace(/@.*/, '').replace(/[._]/g, ' ');
  const [, surname, given] = /^([^,]+),(?!\s*(?:jr|sr|md|phd|dds|i{2,3})\b)([^,]+)$/i.exec(whole) ?? [];
  const words = whole.trim().split(/\s+/);
  const fit = (part = ''): string => cutTo(part.trim(), NAME_LENGTH).trim() || NO_NAME;
  return { firstName: fit(given ?? words[0]), lastName: fit(surname ?? words.slice(1).join(' ')) };
}

/** Sees to `job.contactId`, by creating the contact if it is new. */
export function contactParts(job: Job, contact: NewTicket['contact']): Part[] {
  job.contactId = contact?.id ?? null;
  if (!contact || contact.id !== null) return [];

  const { api, reference, database, journal, key } = job;
  const { company, email } = contact;
  const ready = contactBody(job, contact);
  const filter = [equals('companyID', company.id), equals('emailAddress', email)];

  const look = async (): Promise<number[]> => idsOf(await api.all('Contacts', filter, ['id'])).reverse();

  /** Autotask takes an address twice, and another worker may have added it since this mail was planned. */
  async function findOrCreate(): Promise<number> {
    const [found] = await look();
    const write = async (): Promise<number> =>
      found ?? create(api, `Companies/${company.id}/Contacts`, await ready);
    return journal.once(key, 'contact', { write, look }).finally(() => reference.forgetContacts(email));
  }

  async function run(): Promise<void> {
    for (;;) {
      job.contactId = await database.exclusively(`autotask contact ${company.id} ${email}`, findOrCreate);
      if (job.contactId !== null) return;
      await sleep(TRY_AGAIN_MS);
    }
  }
  return [{ what: `the contact ${email}`, ready, run }];
}

const contactBody = async ({ reference }: Job, { company, name, email, fields }: NewContact): Promise<Body> =>
  checked(reference, 'Contacts', {
    companyID: company.id,
    ...splitName(name, email),
    emailAddress: email,
    isActive: 1,
    userDefinedFields: await userDefined(reference, 'Contacts', fields),
  });
