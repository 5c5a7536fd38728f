import { z } from 'zod';
import type { Database } from '../../../platform/database.ts';
import { UserError } from '../../../platform/errors.ts';
import { MINUTE } from '../../../platform/time.ts';
import { nameKey } from '../import/names.ts';
import type { Transaction } from '../import/upsert.ts';

export const line = z
  .string()
  .trim()
  .min(1, 'This cannot be empty')
  .max(255)
  .regex(/^\P{Cc}*$/u, 'Expected one line of text');

export const fieldChanges = z
  .record(
    line,
    z
      .string()
      .trim()
      .max(8000)
      .regex(/^[^\0]*$/)
      .nullable(),
  )
  .optional()
  .describe('User-defined fields, by name. An empty value or null removes one, and those left out stay.');

export function refuse(message: string): never {
  throw new UserError(message);
}

export const needed = <Value>(value: Value | undefined, kind: string, key: string): Value =>
  value ?? refuse(`A new ${kind} needs its ${key}.`);

/** The record that is being changed, or `null` for a new one. */
export async function storedAt<Row>(
  kind: string,
  id: number | null,
  find: (where: { id: number }) => Promise<Row | null>,
): Promise<Row | null> {
  if (id === null) return null;
  const row = id < 2 ** 31 ? await find({ id }) : null;
  if (!row) throw new UserError(`There is no ${kind} ${id}.`);
  return row;
}

/** One transaction. `whenTaken` is the message for a unique index, which sees what no check before it could. */
export async function saving<T>(
  database: Database,
  whenTaken: string,
  work: (tx: Transaction) => Promise<T>,
): Promise<T> {
  const prisma = await database.prisma();
  return prisma.$transaction(work, { maxWait: MINUTE, timeout: MINUTE }).catch((error: unknown) => {
    if ((error as { code?: unknown }).code === 'P2002') refuse(whenTaken);
    throw error;
  });
}

export function choose(what: string, name: string, rows: { name: string }[]): string {
  const choice = rows.find((row) => nameKey(row.name) === nameKey(name));
  const names = rows.map((row) => row.name).join(', ');
  return choice?.name ?? refuse(`There is no ${what} "${name}". Use one of: ${names}.`);
}

export async function companyIdOf(tx: Transaction, name: string): Promise<number> {
  const [company] = await tx.$queryRaw<
    { id: number }[]
  >`SELECT id FROM company WHERE lower(name) = lower(${name})`;
  return company?.id ?? refuse(`There is no company "${name}". Add it first.`);
}

/** Field names compare without case, so a new value replaces one under another spelling. */
export function mergeFields(
  stored: unknown,
  changes: Record<string, string | null> = {},
): Record<string, string> {
  const all = [...Object.entries((stored ?? {}) as Record<string, string>), ...Object.entries(changes)];
  const latest = new Map(all.map((field) => [nameKey(field[0]), field]));
  return Object.fromEntries([...latest.values()].flatMap(([name, value]) => (value ? [[name, value]] : [])));
}
