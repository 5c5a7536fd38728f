import type { Sql } from '../../platform/sql.ts';
import type { Desk } from '../desk.ts';
import { builtinReader } from './reader.ts';
import { write } from './writer.ts';

export const builtinDesk = (database: Sql, timezone: string): Desk => ({
  local: true,
  reader: (sql = database) => builtinReader(sql),
  apply: (change, { sql }) => write(sql, change, timezone),
});
