import { Outage } from '../platform/errors.ts';
import { onlyRow } from '../platform/sql.ts';
import { MINUTE, pause } from '../platform/time.ts';
import type { Services } from './services.ts';

export interface Remaining {
  mails: number;
  notices: number;
  /** Why a mail or notice has had to wait, if one has. */
  trouble: string | null;
}

const POLL_MS = 40;
const PATIENCE = MINUTE;

/** Takes the mails' ids as $1. A mail waits on those before it, so their trouble is its own. */
const MAILS_LEFT = `
  SELECT count(*)::int AS left,
    (SELECT last_error FROM mail WHERE outcome IS NULL AND failures > crashes AND id <= max(ours.id) ORDER BY id LIMIT 1) AS trouble
  FROM mail ours WHERE outcome IS NULL AND id = ANY ($1)`;

const NOTICES_LEFT = `
  SELECT count(*)::int AS left,
    (SELECT last_error FROM notice WHERE state = 'waiting' AND attempts > 0 ORDER BY id DESC LIMIT 1) AS trouble
  FROM notice WHERE state = 'waiting' AND mail_id = ANY ($1)`;

/**
 * Waits until these mails have their outcomes and their notices are sent. While a service is down it
 * gives up after a time: what is left stays in the database, for the next worker.
 */
export async function waitFor(
  services: Services,
  ids: number[],
  onProgress?: (left: Remaining) => void,
): Promise<Remaining> {
  let left: Remaining = { mails: ids.length, notices: 0, trouble: null };
  let lastProgress = Date.now();

  for (;;) {
    const now = await remaining(services, ids).catch((error: unknown) => {
      if (error instanceof Outage) return { ...left, trouble: error.message };
      throw error;
    });
    if (now.mails !== left.mails || now.notices !== left.notices) lastProgress = Date.now();
    left = now;
    onProgress?.(left);

    const patience = left.mails > 0 ? PATIENCE : PATIENCE / 6;
    if (left.mails + left.notices === 0 || (left.trouble && Date.now() - lastProgress > patience))
      return left;
    // Asking about many mails costs more, and there is longer to wait.
    await pause(POLL_MS + Math.min(500, (left.mails + left.notices) / 2));
  }
}

async function remaining({ config, database }: Services, ids: number[]): Promise<Remaining> {
  type Row = { left: number; trouble: string | null };
  const mails = onlyRow(await database.query<Row>(MAILS_LEFT, [ids]));
  if (mails.left > 0 || !config.notices) return { mails: mails.left, notices: 0, trouble: mails.trouble };
  const notices = onlyRow(await database.query<Row>(NOTICES_LEFT, [ids]));
  return { mails: 0, notices: notices.left, trouble: notices.trouble };
}
