import type { AutotaskConnection } from '../../config/connections/autotask.ts';
import type { Database } from '../../platform/database.ts';
import type { Log } from '../../platform/log.ts';
import type { Desk } from '../desk.ts';
import { autotaskClient } from './api/client.ts';
import { checkAutotask } from './check.ts';
import { autotaskQuery } from './query.ts';
import { autotaskLinks } from './read/links.ts';
import { autotaskReading } from './read/reader.ts';
import { autotaskRecords } from './write/record.ts';
import { autotaskWriter } from './write/writer.ts';

/** It makes no call until it is used, so Ticketpost starts and takes in mail while Autotask is down. */
export function autotaskDesk(
  connection: AutotaskConnection,
  database: Database,
  timezone: string,
  log: Log,
): Desk {
  const api = autotaskClient(connection, database, log);
  const { reference, reader } = autotaskReading(api, connection);
  return {
    local: false,
    reader,
    ...autotaskWriter({ api, reference, database, connection, timezone, log }),
    ...autotaskRecords({ api, reference, database, connection, timezone, log }),
    query: autotaskQuery(api, reference),
    linkTo: autotaskLinks(api, reader()),
    check: () => checkAutotask(api, reader(), connection),
  };
}
