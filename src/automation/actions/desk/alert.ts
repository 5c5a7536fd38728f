import type { Target } from '../../../desk/records.ts';
import { ticketBody } from '../../../triage/content/body.ts';
import { defineAction, type StepContext } from '../../action.ts';
import { Unreachable } from '../../halt.ts';
import { condition } from '../../language/schemas.ts';
import { writeNote } from './add-note.ts';
import { openTicket, ticketKeys } from './create-ticket.ts';
import { fill, line, oneLine, refuse } from './keys.ts';
import { resolve } from './resolve-ticket.ts';
import { byRule } from './target.ts';

const LONGEST_KEY = 500;

/**
 * The lock ends at the next commit, which comes before a write to a remote desk. So until its ticket's
 * number is known, an alert's row holds the key of the run that opens it, and others wait for that run.
 */
const LOCK = `SELECT pg_advisory_xact_lock(hashtextextended('alert ' || $1, 0))`;
const READ = `
  SELECT target_number AS holder, EXISTS (
    SELECT FROM automation_run run WHERE state = 'waiting' AND run.key = target_number AND run.key <> $2
  ) AS busy FROM alert WHERE key = $1`;
const WRITE = `
  INSERT INTO alert (key, target_number) VALUES ($1, $2) ON CONFLICT (key) DO UPDATE SET target_number = $2`;

export const alert = defineAction({
  name: 'alert',
  acts: true,
  settings: ticketKeys.extend({ key: line, clear: condition.optional() }),

  async run(settings, step) {
    const keys = fill(settings, step.scope);
    const key = oneLine(keys.key).toLowerCase();
    if (!key || key.length > LONGEST_KEY)
      refuse(`An alert's "key" must have 1 to ${LONGEST_KEY} characters.`);
    const open = await openTicketOf(step, key);

    if (keys.clear && open)
      return { did: 'resolved', ...(await resolve(step, byRule(open), keys.description)) };
    if (keys.clear) {
      step.remark('It is an all-clear, but the alert has no open ticket.');
      return { did: 'nothing', number: null };
    }
    if (open) {
      const text = keys.description ?? (step.mail ? ticketBody(step.mail.facts) : 'The alert came again.');
      return { did: 'noted', ...(await writeNote(step, byRule(open), { title: keys.title, text })) };
    }

    await step.sql.query(WRITE, [key, step.runKey]);
    const ticket = await openTicket(step, keys);
    await step.sql.query(WRITE, [key, ticket.number]);
    return { did: 'opened', ...ticket };
  },
});

async function openTicketOf(step: StepContext, key: string): Promise<Target | null> {
  await step.sql.query(LOCK, [key]);
  const [row] = await step.sql.query<{ holder: string; busy: boolean }>(READ, [key, step.runKey]);
  if (row?.busy) throw new Unreachable("Another run is still opening this alert's ticket.");
  const ticket = row && (await step.desk.reader.target(row.holder));
  return ticket && !ticket.closed ? ticket : null;
}
