import type { Api } from '../api/api.ts';
import { companiesOf, type Companies } from './companies.ts';
import { contactsOf, type Contacts } from './contacts.ts';
import { devicesOf, type Devices } from './devices.ts';
import { listsOf, type Lists } from './lists.ts';
import { techniciansOf, type Technicians } from './technicians.ts';

/** All that is cached. Each part is fetched when it is first asked for. */
export interface Directory {
  lists: Lists;
  companies: Companies;
  contacts: Contacts;
  devices: Devices;
  technicians: Technicians;
}

export function directoryOf(api: Api, cacheFor: number): Directory {
  const lists = listsOf(api, cacheFor);
  const companies = companiesOf(api, lists, cacheFor);
  return {
    lists,
    companies,
    contacts: contactsOf(api, companies, cacheFor),
    devices: devicesOf(api, lists, companies, cacheFor),
    technicians: techniciansOf(api, lists, cacheFor),
  };
}
