import type { TargetView } from '../desk/change.ts';
import type { Call } from '../platform/calls.ts';
import { UserError } from '../platform/errors.ts';
import type { Sql } from '../platform/sql.ts';
import type { Outcome, Plan, Reason, Warning } from '../triage/plan.ts';

export interface NoticeRow {
  kind: string;
  to: string;
  subject: string;
  state: string;
  error: string | null;
}

/** A mail and what became of it. The plan's dates are strings here, and its files have no content. */
export interface MailRow {
  id: number;
  run: number;
  mailbox: string;
  origin: string;
  file: string | null;
  receivedAt: Date;
  size: number;
  messageId: string | null;
  sender: string | null;
  subject: string;
  outcome: Outcome | null;
  reason: Reason | null;
  lastError: string | null;
  plan: Plan | null;
  target: TargetView | null;
  /** Decided in shadow mode. Then `target` is only how it would have looked. */
  shadow: boolean;
  /** A person has said that it needs no more attention. */
  dismissed: boolean;
  calls: Call[];
  notices: NoticeRow[];
  /** What retention has left: everything, all but the original, or the bare outcome with no plan. */
  kept: 'all' | 'history' | 'outcome';
}

/** The public shape of `ingest --json` and `history --json`. */
export interface MailResult {
  id: string | null;
  file: string | null;
  messageId: string | null;
  outcome: Outcome | null;
  reason: Reason | null;
  target: TargetView | null;
  author: string | null;
  text: string | null;
  hours: number | null;
  role: string | null;
  attachments: string[];
  warnings: Warning[];
  notices: { kind: string; to: string; subject: string }[];
  /** Only in shadow mode. */
  shadow?: true;
}

type Facts = Pick<MailRow, 'file' | 'messageId' | 'plan'> &
  Partial<Pick<MailRow, 'outcome' | 'reason' | 'shadow'>> &
  Pick<MailResult, 'target' | 'notices'> & { id: number | null };

export function resultOf(facts: Facts): MailResult {
  const { id, file, messageId, outcome, reason, plan, target, notices, shadow } = facts;
  const change = plan?.change;
  const entry = change?.type === 'time-entry' ? change : null;
  return {
    id: id === null ? null : String(id),
    file,
    messageId,
    outcome: plan?.outcome ?? outcome ?? null,
    reason: plan?.reason ?? reason ?? null,
    target,
    author: plan?.author ?? null,
    text: change?.text ?? null,
    hours: entry?.hours ?? null,
    role: entry?.role ?? null,
    attachments: change?.files.map(({ name }) => name) ?? [],
    warnings: plan?.warnings ?? [],
    notices: notices.map(({ kind, to, subject }) => ({ kind, to, subject })),
    ...(shadow && { shadow }),
  };
}

const EMPTIED = 'outcome IS NOT NULL AND plan IS NULL';

const MAILS = `
  SELECT id, run, mailbox, origin, file, received_at, size, message_id, sender, outcome, reason, last_error, plan, target,
    shadow, dismissed_at IS NOT NULL AS dismissed, coalesce(calls, '[]') AS calls,
    CASE WHEN ${EMPTIED} THEN '(removed by retention)' ELSE subject END AS subject,
    CASE WHEN ${EMPTIED} THEN 'outcome' WHEN (SELECT true FROM raw_mail WHERE mail_id = mail.id) THEN 'all'
      ELSE 'history' END AS kept,
    ARRAY(
      SELECT json_build_object('kind', kind, 'to', recipient, 'subject', subject, 'state', state, 'error', last_error)
      FROM notice WHERE mail_id = mail.id AND run = mail.run ORDER BY id) AS notices
  FROM mail`;

export const mailsById = (sql: Sql, ids: number[]): Promise<MailRow[]> =>
  sql.query<MailRow>(`${MAILS} WHERE id = ANY ($1) ORDER BY id`, [ids]);

/** The newest first. */
export function latestMails(
  sql: Sql,
  { limit, outcome }: { limit: number; outcome?: Outcome | 'waiting' },
): Promise<MailRow[]> {
  const latest = 'ORDER BY id DESC LIMIT $1';
  if (outcome === 'waiting') return sql.query(`${MAILS} WHERE outcome IS NULL ${latest}`, [limit]);
  return outcome
    ? sql.query(`${MAILS} WHERE outcome = $2 ${latest}`, [limit, outcome])
    : sql.query(`${MAILS} ${latest}`, [limit]);
}

/** Refuses a mail whose original is gone, unless the caller can do without it. */
export async function requireMail(sql: Sql, id: string, { needsOriginal = true } = {}): Promise<MailRow> {
  const [mail] = /^\d{1,9}$/.test(id) ? await mailsById(sql, [Number(id)]) : [];
  if (!mail) throw new UserError(`There is no mail "${id}". "ticketpost history" lists the ids.`);
  if (needsOriginal && mail.kept !== 'all') {
    throw new UserError(
      `Retention has removed the original of mail ${id}, so it cannot be printed, replayed or released. ` +
        `"ticketpost show ${id}" says what became of it.`,
    );
  }
  return mail;
}

export interface PastRun {
  outcome: Outcome;
  reason: Reason | null;
  targetNumber: string | null;
  decidedAt: Date;
  endedBy: string;
}

export const pastRunsOf = (sql: Sql, id: number): Promise<PastRun[]> =>
  sql.query(
    'SELECT outcome, reason, target_number, decided_at, ended_by FROM past_run WHERE mail_id = $1 ORDER BY run',
    [id],
  );

export async function idsAfter(sql: Sql, id: number): Promise<number[]> {
  const rows = await sql.query<{ id: number }>('SELECT id FROM mail WHERE id > $1 ORDER BY id', [id]);
  return rows.map((row) => row.id);
}
