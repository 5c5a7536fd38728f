import { onlyRow } from '../platform/sql.ts';
import { runAgain } from './run-again.ts';
import type { Services } from './services.ts';

const MOST_AT_ONCE = 1000;

/** Lets mail that the hourly limit has held go on, oldest first, as far as the hour allows. What was held in shadow mode has been dealt with elsewhere. */
export async function resumeHeld({ config, database }: Services): Promise<void> {
  const mailboxes = await database.query<{ name: string }>(
    `SELECT name FROM unnest($1::text[]) name WHERE EXISTS (SELECT FROM mail WHERE mailbox = name AND reason = 'rate-limit' AND NOT shadow)`,
    [config.mailboxes.map(({ name }) => name)],
  );

  for (const { name } of mailboxes) {
    // Under the mailbox's lock, or a worker could admit new mail into the same room.
    await database.exclusively(`mailbox:${name}`, async (session) => {
      const hour = await session.query<{ count: number }>(
        `SELECT count(*)::int FROM mail WHERE mailbox = $1 AND admitted_at > now() - interval '1 hour'`,
        [name],
      );
      const room = Math.min(MOST_AT_ONCE, (config.limits.messagesPerHour ?? Infinity) - onlyRow(hour).count);
      if (room <= 0) return;

      const held = await session.query<{ id: number; run: number }>(
        `SELECT id, run FROM mail WHERE mailbox = $1 AND reason = 'rate-limit' AND NOT shadow ORDER BY id LIMIT $2`,
        [name, room],
      );
      await runAgain(session, held, 'resume');
    });
  }
}
