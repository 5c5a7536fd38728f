import type { Config } from '../config/config.ts';
import type { Sql } from '../platform/sql.ts';
import { addToOutbox, moveToFront } from './outbox.ts';
import { PLACEHOLDERS, type Placeholders } from './placeholders.ts';
import type { Templates } from './templates.ts';
import { addressed, renderNotice } from './write-notice.ts';

/** A mail that is about no incoming mail, such as an alarm or a report. */
export interface OwnMail {
  kind: string;
  to: string[];
  template: string;
  /** Those left out are empty. */
  values: Partial<Placeholders>;
  /** Puts it, and any of its kind that still wait, ahead of all other notices. */
  urgent?: boolean;
}

const EMPTY = Object.fromEntries(PLACEHOLDERS.map((name) => [name, null]));

/** Puts a mail in the outbox. Gives `false` if there is no transport, sender or recipient for it. */
export async function addOwnMail(
  sql: Sql,
  { config, templates }: { config: Config; templates: Templates },
  { kind, to, template, values, urgent }: OwnMail,
): Promise<boolean> {
  const sender = config.notices?.from ?? config.mailboxes[0]?.address;
  if (!config.notices || !sender || to.length === 0) return false;

  const rendered = renderNotice(templates, template, { ...EMPTY, ...values } as Placeholders);
  const notices = [...new Set(to)].map((recipient) =>
    addressed(rendered, { kind, template, sender, recipient, targetNumber: null }),
  );
  await addToOutbox(sql, notices, null);
  if (urgent) await moveToFront(sql, kind, 'waiting');
  return true;
}
