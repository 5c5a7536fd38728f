import type { Config } from '../config/config.ts';
import type { Mailbox } from '../config/mailbox.ts';
import type { Sql } from '../platform/sql.ts';

/** Whether an SMTP listener is all that feeds a mailbox: its own, or one that no mailbox names. */
export function isListenedFor({ connections, mailboxes }: Config, { source }: Mailbox): boolean {
  if (source) return connections[source.connection]?.type === 'smtp-listener';
  return Object.entries(connections).some(
    ([name, { type }]) =>
      type === 'smtp-listener' && !mailboxes.some((other) => other.source?.connection === name),
  );
}

/** A listener polls nothing, so its mailboxes count as read for as long as its process says so. */
export async function markListening(sql: Sql, config: Config): Promise<void> {
  const names = config.mailboxes.filter((mailbox) => isListenedFor(config, mailbox)).map(({ name }) => name);
  if (names.length === 0) return;
  await sql.query(
    `INSERT INTO source_state (mailbox, last_read_at) SELECT unnest($1::text[]), now()
     ON CONFLICT (mailbox) DO UPDATE SET last_read_at = now(), last_error = NULL`,
    [names.toSorted()],
  );
}
