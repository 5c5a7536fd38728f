import { fine } from '../../platform/finding.ts';
import type { Sql } from '../../platform/sql.ts';
import type { Desk } from '../desk.ts';
import { builtinQuery } from './query.ts';
import { builtinReader } from './reader.ts';
import { resolveTicket, updateTicket } from './update.ts';
import { write } from './writer.ts';

export const builtinDesk = (database: Sql, timezone: string): Desk => ({
  local: true,
  reader: (sql = database) => builtinReader(sql),
  apply: (change, { sql }) => write(sql, change, timezone),
  update: (ticket, update, { sql }) => updateTicket(sql, ticket, update),
  resolve: (ticket, resolution, { sql }) => resolveTicket(sql, ticket, resolution),
  query: (query, page, sql = database) => builtinQuery(sql)(query, page),
  linkTo: () => Promise.resolve(null),

  async check() {
    const { name } = await builtinReader(database).internalCompany();
    return [fine(`The built-in desk answers. Its internal company is ${name}.`)];
  },
});
