import type { AutotaskConnection } from '../../../config/connections/autotask.ts';
import { Outage } from '../../../platform/errors.ts';
import type { DeskReader, People, TextLimits } from '../../desk.ts';
import type { Choices } from '../../records.ts';
import type { Api } from '../api/api.ts';
import { Rejected } from '../api/errors.ts';
import { MISS_MS } from './cache.ts';
import { readChoices } from './choices.ts';
import { INTERNAL_COMPANY } from './companies.ts';
import { directoryOf, type Directory } from './directory.ts';
import type { Reference } from './reference.ts';
import { targetsOf } from './targets.ts';

const LIMITS: TextLimits = { title: 255, description: 8000, noteTitle: 250, note: 32000, summary: 32000 };

/** The readers and the reference share one set of caches. */
export function autotaskReading(
  api: Api,
  connection: AutotaskConnection,
): { reference: Reference; reader: () => DeskReader } {
  const lookUps = waitingForPermission(api);
  const directory = directoryOf(lookUps, connection.cacheFor);
  const targets = targetsOf(lookUps, directory, connection);
  const { lists, companies, contacts, devices } = directory;

  function reader(): DeskReader {
    let choices: Choices | undefined;
    return {
      limits: LIMITS,
      numberPattern: connection.numberPattern,
      choices: async () => (choices ??= await readChoices(lists, connection)),
      target: (number) => targets.numbered(number),
      people: (addresses) => peopleAt(addresses, directory),
      contactNamed: (company, name) => contacts.named(company, name),
      internalCompany: () => companies.byId(INTERNAL_COMPANY),
      companiesNamed: (names) => companies.named(names),
      companiesWithContactsAt: (domain) => contacts.companiesAt(domain),
      companiesWithWebsiteAt: (domain) => companies.withWebsiteAt(domain),
      companiesWith: (field) => companies.with(field),
      deviceNamed: (company, name) => devices.named(company, name),
      devicesWith: (field) => devices.with(field),
      openTicketWith: (company, field) => targets.openTicketWith(company, field),
    };
  }

  const reference: Reference = {
    ...lists,
    forgetContacts: (email) => contacts.forget(email),
    toTarget: (kind, record) => targets.toTarget(kind, record),
  };
  return { reference, reader };
}

async function peopleAt(addresses: string[], directory: Directory): Promise<People> {
  if (addresses.length === 0) return { technicians: [], contacts: [] };
  const technicians = await directory.technicians.at(addresses);
  const contacts = await directory.contacts.at(
    addresses,
    technicians.map(({ email }) => email),
  );
  if (technicians.length + contacts.length > 0) return { technicians, contacts };
  // A stranger may be a technician who was hired since the list was read.
  return { technicians: await directory.technicians.at(addresses, MISS_MS), contacts };
}

/** A look-up that the API user may not make is no fault of the mail, which waits until it may. */
function waitingForPermission(api: Api): Api {
  const wait = (what: string) => (error: unknown) => {
    if (!(error instanceof Rejected) || error.kind === 'invalid') throw error;
    const message = `Autotask will not show ${what} (${error.message}). "ticketpost check" names the fix.`;
    throw new Outage(message, { cause: error });
  };
  return {
    ...api,
    get: <T>(path: string) => api.get<T>(path).catch(wait(path)),
    all: <T>(...query: Parameters<Api['all']>) => api.all<T>(...query).catch(wait(query[0])),
  };
}
