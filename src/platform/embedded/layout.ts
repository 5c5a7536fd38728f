import { join } from 'node:path';

/** Inside the data folder, and open to the server's account alone: that is all the sign-in there is. */
export const homeIn = (dataDir: string): string => join(dataDir, 'postgres');

// What the home folder holds.
export const CLUSTER = 'cluster';
export const KEEPER_SEAT = 'keeper';
export const SERVER_LOG = 'server.log';
export const SERVER_SOCKET = '.s.PGSQL.5432';

export const SIGN_IN = { user: 'ticketpost', database: 'postgres', port: 5432 };

/** The one line of JSON that the keeper sends to each user. */
export type Greeting = { ready: true } | { ready: false; problem: string };

export const OR_USE_A_URL = 'or set `database` to a postgres:// URL';
