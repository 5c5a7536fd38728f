import type { Routine } from '../automation/definitions/automation.ts';
import type { Report } from '../automation/engine/execute.ts';
import type { Mailbox } from '../config/mailbox.ts';
import { viewAfter } from '../desk/change.ts';
import { conversationKeys } from '../intake/conversation.ts';
import { readHeaders } from '../mail/read-headers.ts';
import { onlyRow } from '../platform/sql.ts';
import type { Plan } from '../triage/plan.ts';
import { withinAllowances, writeNotices } from './notices.ts';
import { decideWithoutTrace } from './rules.ts';
import { readStored } from './read-stored.ts';
import { resultOf, type MailResult, type MailRow } from './results.ts';
import type { Services } from './services.ts';
import { STORED_MAIL_COLUMNS, type StoredMail } from './stored-mail.ts';

export interface Rehearsal {
  plan: Plan;
  result: MailResult;
  /** What the rules did, if one matched. */
  report: Report | null;
}

/** Later than any mail that is stored. */
const NOT_STORED = 2 ** 31 - 1;

/** What would become of these bytes if they arrived now. Nothing is stored, written or sent. */
export function rehearseNew(
  services: Services,
  mailbox: Mailbox,
  raw: Buffer,
  file: string | null,
  onlyRules?: Routine[],
): Promise<Rehearsal> {
  const mail: StoredMail = {
    id: NOT_STORED,
    mailbox: mailbox.name,
    run: 1,
    size: raw.length,
    head: raw,
    origin: 'file',
    receivedAt: new Date(),
    waived: [],
    resumedAt: null,
    conversationKeys: conversationKeys(readHeaders(raw)),
    failures: 0,
    crashes: 0,
    lastError: null,
    inRules: false,
  };
  return rehearse(services, mailbox, mail, file, onlyRules);
}

/** What a replay would decide. */
export async function rehearseStored(
  services: Services,
  mailbox: Mailbox,
  { id, file }: MailRow,
): Promise<Rehearsal> {
  const { admittedAt, ...mail } = onlyRow(
    await services.database.query<StoredMail & { admittedAt: Date | null }>(
      `SELECT ${STORED_MAIL_COLUMNS}, admitted_at FROM mail WHERE id = $1`,
      [id],
    ),
  );
  return rehearse(services, mailbox, { ...mail, resumedAt: mail.resumedAt ?? admittedAt }, file);
}

async function rehearse(
  services: Services,
  mailbox: Mailbox,
  mail: StoredMail,
  file: string | null,
  onlyRules?: Routine[],
): Promise<Rehearsal> {
  const { database, desk } = services;
  const reading = await readStored(services, mail);
  const lane = { services, mailbox, session: database, desk: desk.reader() };
  const { report, ...decision } = await decideWithoutTrace(lane, mail, reading, onlyRules);
  const plan = await withinAllowances(services, database, mailbox, decision.plan);

  const { email } = reading;
  const id = mail.id === NOT_STORED ? null : mail.id;
  const target = plan.change && viewAfter(plan.change);
  // A new ticket has no number yet, which would leave a hole in a notice's subject.
  const named = target && { ...target, number: target.number ?? 'new number' };
  const notices = writeNotices(services, { mailId: id, mailbox, email, plan, target: named }).map(
    ({ kind, recipient, subject }) => ({
      kind,
      to: recipient,
      subject,
    }),
  );
  return { plan, report, result: resultOf({ id, file, messageId: email.messageId, plan, target, notices }) };
}
