import type { DirectoryKind } from '../../../desk/builtin/records/directory.ts';
import * as records from '../../../desk/builtin/records/save.ts';
import type { Database } from '../../../platform/database.ts';
import type { UserRole } from '../../context.ts';

export interface Kind {
  path: DirectoryKind;
  one: string;
  title: string;
  /** The least role that may change one. */
  editor: UserRole;
  /** What it has besides its name, user-defined fields and whether it is active. */
  keys: ('company' | 'email' | 'web' | 'roles')[];
  save(database: Database, id: number | null, input: unknown): Promise<{ id: number; name: string }>;
}

export const KINDS: Kind[] = [
  {
    path: 'companies',
    one: 'company',
    title: 'Companies',
    editor: 'technician',
    keys: ['web'],
    save: (database, id, input) => records.saveCompany(database, id, records.companySchema.parse(input)),
  },
  {
    path: 'contacts',
    one: 'contact',
    title: 'Contacts',
    editor: 'technician',
    keys: ['email', 'company'],
    save: (database, id, input) => records.saveContact(database, id, records.contactSchema.parse(input)),
  },
  {
    path: 'devices',
    one: 'device',
    title: 'Devices',
    editor: 'technician',
    keys: ['company'],
    save: (database, id, input) => records.saveDevice(database, id, records.deviceSchema.parse(input)),
  },
  {
    path: 'technicians',
    one: 'technician',
    title: 'Technicians',
    editor: 'admin',
    keys: ['email', 'roles'],
    save: (database, id, input) =>
      records.saveTechnician(database, id, records.technicianSchema.parse(input)),
  },
];

export const LABELS = { company: 'Company', email: 'Mail address', web: 'Web address', roles: 'Roles' };
