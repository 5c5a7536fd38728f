import { UserError } from '../platform/errors.ts';
import type { Sql } from '../platform/sql.ts';
import { wakeMailbox } from './jobs.ts';
import { pastRunsOf, type MailRow } from './results.ts';
import type { Services } from './services.ts';

const RUN_AGAIN = `
  WITH chosen AS (
    SELECT mail.* FROM mail JOIN unnest($1::int[], $2::int[]) AS asked (id, run) USING (id, run)
      JOIN raw_mail ON mail_id = id
    WHERE outcome IS NOT NULL FOR UPDATE OF mail, raw_mail
  ), kept AS (
    INSERT INTO past_run (mail_id, run, outcome, reason, plan, target_number, decided_at, ended_by)
    SELECT id, run, outcome, reason, plan, target_number, decided_at, $3 FROM chosen
  ), abandoned AS (
    DELETE FROM intent USING chosen WHERE mail_id = id AND $4
  )
  UPDATE mail SET run = run + 1, outcome = NULL, reason = NULL, plan = NULL, target = NULL, target_number = NULL,
    decided_at = NULL, failures = 0, crashes = 0, last_error = NULL,
    waived = CASE $3 WHEN 'release' THEN waived || reason ELSE waived END,
    resumed_at = CASE $3 WHEN 'resume' THEN now() ELSE coalesce(resumed_at, admitted_at) END,
    admitted_at = CASE $3 WHEN 'resume' THEN now() ELSE admitted_at END
  WHERE id IN (SELECT id FROM chosen)
  RETURNING id`;

/**
 * Makes mails wait again, keeping their last outcome as a past run. One that has moved on from the run
 * named is left alone, so two people cannot both replay it, and so is one whose original is gone.
 * One that was admitted is not counted twice.
 */
export async function runAgain(
  sql: Sql,
  mails: { id: number; run: number }[],
  why: 'release' | 'replay' | 'resume',
  { afresh = false } = {},
): Promise<number> {
  return (await sql.query(RUN_AGAIN, [mails.map(({ id }) => id), mails.map(({ run }) => run), why, afresh]))
    .length;
}

/** Lets a mail past the guards, and past whatever else a person can vouch for. */
export async function release(services: Services, mail: MailRow): Promise<void> {
  if (mail.outcome !== null && mail.reason === null) {
    throw new UserError(
      `Mail ${mail.id} has the outcome ${mail.outcome}. Only a held, ignored or failed mail can be released.`,
    );
  }
  await start(services, mail, 'release');
}

/** Decides a mail anew, by today's config and desk. */
export async function replay(
  services: Services,
  mail: MailRow,
  { force }: { force: boolean },
): Promise<void> {
  const pastRuns = await pastRunsOf(services.database, mail.id);
  const written =
    (mail.shadow ? null : mail.target?.number) ?? pastRuns.findLast((run) => run.targetNumber)?.targetNumber;
  if (written && !force) {
    throw new UserError(
      `Mail ${mail.id} has written to ${written} already, and a replay would write again. ` +
        'Look first with --dry-run, or insist with --force.',
    );
  }
  // Unless forced, a mail that is half written to a remote desk goes on from where it stopped.
  await start(services, mail, 'replay', { afresh: force });
}

async function start(
  { config, database, queue }: Services,
  mail: MailRow,
  why: 'release' | 'replay',
  options?: { afresh: boolean },
): Promise<void> {
  if (!config.mailboxes.some(({ name }) => name === mail.mailbox)) {
    throw new UserError(
      `Mail ${mail.id} is in the mailbox "${mail.mailbox}", which the config no longer has.`,
    );
  }
  if (mail.outcome === null) throw new UserError(`Mail ${mail.id} is waiting for a worker already.`);
  if ((await runAgain(database, [mail], why, options)) === 0) {
    throw new UserError(`Mail ${mail.id} has been released, replayed or pruned meanwhile.`);
  }
  await wakeMailbox(queue, { mailbox: mail.mailbox, mailIds: [mail.id] });
}
