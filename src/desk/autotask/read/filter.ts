import type { Api } from '../api/api.ts';

export const where = (field: string, op: string, value: unknown): object => ({ op, field, value });

/** Names compare without case or outer spaces. */
export const folded = (name: string | null | undefined): string => (name ?? '').trim().toLowerCase();

export const named = <Item extends { name: string }>(items: Item[], name: string): Item | undefined =>
  items.find((item) => folded(item.name) === folded(name));

const MOST_ORS = 500;

/** The records that meet any of the conditions, in as many queries as Autotask's limit on ORs needs. */
export async function matchingAny<Row extends { id: number }>(
  api: Api,
  entity: string,
  conditions: unknown[],
  fields: string[],
): Promise<Row[]> {
  const rows = new Map<number, Row>();
  for (let start = 0; start < conditions.length; start += MOST_ORS) {
    const items = conditions.slice(start, start + MOST_ORS);
    const filter = items.length > 1 ? [{ op: 'or', items }] : items;
    for (const row of await api.all<Row>(entity, filter, fields)) rows.set(row.id, row);
  }
  return [...rows.values()];
}
