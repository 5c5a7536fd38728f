import type { Database } from '../../../platform/database.ts';
import type { PrismaClient } from '../../../platform/prisma/client.ts';
import { wordsOf } from './search.ts';

export type DirectoryKind = 'companies' | 'contacts' | 'devices' | 'technicians';

/** A record of any of the four kinds, under the keys that saving and importing use. */
export interface DirectoryRecord {
  id: number;
  name: string;
  active: boolean;
  email?: string;
  company?: string;
  web?: string | null;
  internal?: boolean;
  roles?: string[];
  fields: Record<string, string>;
}

export interface DirectorySearch {
  id?: number;
  text?: string;
  companyId?: number;
  skip?: number;
  take?: number;
}

type Finder = (prisma: PrismaClient, search: DirectorySearch) => Promise<DirectoryRecord[]>;

const byName = ({ skip, take }: DirectorySearch) => ({
  orderBy: [{ name: 'asc' as const }, { id: 'asc' as const }],
  skip,
  take,
});

const withFields = <Row extends { fields: unknown }>(row: Row) => ({
  ...row,
  fields: row.fields as Record<string, string>,
});

const FINDERS: Record<DirectoryKind, Finder> = {
  async companies(prisma, { id, text, ...page }) {
    const AND = wordsOf(text).map((word) => ({ OR: [{ name: word }, { web: word }] }));
    return (await prisma.company.findMany({ where: { id, AND }, ...byName(page) })).map(withFields);
  },

  async contacts(prisma, { id, text, companyId, ...page }) {
    const AND = wordsOf(text).map((word) => ({
      OR: [{ name: word }, { email: word }, { company: { name: word } }],
    }));
    const rows = await prisma.contact.findMany({
      where: { id, companyId, AND },
      include: { company: true },
      ...byName(page),
    });
    return rows.map((row) => ({ ...withFields(row), company: row.company.name }));
  },

  async devices(prisma, { id, text, companyId, ...page }) {
    const AND = wordsOf(text).map((word) => ({ OR: [{ name: word }, { company: { name: word } }] }));
    const rows = await prisma.device.findMany({
      where: { id, companyId, AND },
      include: { company: true },
      ...byName(page),
    });
    return rows.map((row) => ({ ...withFields(row), company: row.company.name }));
  },

  async technicians(prisma, { id, text, ...page }) {
    const AND = wordsOf(text).map((word) => ({ OR: [{ name: word }, { email: word }] }));
    const rows = await prisma.technician.findMany({
      where: { id, AND },
      include: { roles: { orderBy: { position: 'asc' } } },
      ...byName(page),
    });
    return rows.map((row) => ({ ...row, roles: row.roles.map(({ roleName }) => roleName), fields: {} }));
  },
};

export const searchDirectory = async (
  database: Database,
  kind: DirectoryKind,
  search: DirectorySearch,
): Promise<DirectoryRecord[]> => FINDERS[kind](await database.prisma(), search);

export async function roleNames(database: Database): Promise<string[]> {
  const prisma = await database.prisma();
  return (await prisma.role.findMany({ orderBy: { position: 'asc' } })).map(({ name }) => name);
}
