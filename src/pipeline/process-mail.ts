import type { Mailbox } from '../config/mailbox.ts';
import type { Applied } from '../desk/change.ts';
import type { DeskReader } from '../desk/desk.ts';
import { addToOutbox, markBounced } from '../notify/outbox.ts';
import type { Session, Sql } from '../platform/sql.ts';
import type { Given } from '../triage/case.ts';
import type { Plan, Warning } from '../triage/plan.ts';
import type { Reading } from '../triage/reading.ts';
import { triage, type Decision } from '../triage/triage.ts';
import { signersOf } from './dkim.ts';
import { noteExposure } from './exposure.ts';
import { historyBefore } from './history.ts';
import { withinAllowances, writeNotices } from './notices.ts';
import { record, recordShadow } from './record.ts';
import type { Services } from './services.ts';
import type { StoredMail } from './stored-mail.ts';

/** A worker's place at one mailbox. */
export interface Lane {
  services: Services;
  mailbox: Mailbox;
  /** It holds the mailbox's lock. */
  session: Session;
  desk: DeskReader;
  /** What the rules add to the mail in hand, when standard processing follows them. */
  afterRules?: Pick<Given, 'matchesRule' | 'foreword'>;
  /** Set while other mails share the transaction. Then nothing slow or irreversible may be done. */
  group?: { unseen: Set<string>; beforeCommit(statement: Promise<void>): void };
}

/** Decides, then acts. */
export async function processMail(lane: Lane, mail: StoredMail, reading: Reading): Promise<Plan> {
  const decision = await triage(given(lane, mail, reading));
  return carryOut(lane, mail, reading, decision);
}

export function given(lane: Lane, mail: StoredMail, reading: Reading): Given {
  const { services, mailbox, session, desk, group } = lane;
  const { receivedAt, origin, waived, resumedAt } = mail;
  const history = historyBefore(session, mail, group?.unseen);
  return {
    ...reading,
    ...lane.afterRules,
    receivedAt,
    origin,
    waived,
    resumedAt,
    config: services.config,
    mailbox,
    desk,
    history,
    signers: group
      ? () => Promise.reject(new Error('It may have to wait for DNS.'))
      : signersOf(services, mail),
  };
}

/** The desk's records, the notices and the outcome are written together or not at all. */
export function carryOut(lane: Lane, mail: StoredMail, reading: Reading, decision: Decision): Promise<Plan> {
  const { services, mailbox, session } = lane;
  const { change } = decision.plan;
  if (mailbox.shadow) return recordShadow(session, mail, reading, decision);

  return session.transaction(async (sql) => {
    const target = change && (await services.desk.apply(change, { sql, key: `${mail.id}.${mail.run}` }));
    return conclude(lane, sql, mail, reading, { ...decision, target });
  });
}

/** Once the desk has what it is to have: the notices and the outcome. */
export async function conclude(
  { services, mailbox, group }: Lane,
  sql: Sql,
  mail: StoredMail,
  reading: Reading,
  { plan: wanted, memo, target: applied }: Decision & { target: Applied | null },
): Promise<Plan> {
  const { email } = reading;
  const { warnings = [], ...written } = applied ?? {};
  const target = applied && (written as Applied);

  const plan = await withinAllowances(services, sql, mailbox, withWarnings(wanted, warnings));
  const notices = writeNotices(services, { mailId: mail.id, mailbox, email, plan, target });
  if (plan.reason === 'bounce') plan.trace.push(...(await showBounce(sql, mail, email.bouncedIds)));
  await noteExposure(sql, services.config, mail.id, email);
  await addToOutbox(sql, notices, { mailId: mail.id, run: mail.run });

  const recording = record(sql, mail, reading, { plan, memo, target, notices });
  if (group) group.beforeCommit(recording);
  else await recording;
  return plan;
}

const withWarnings = (plan: Plan, warnings: Warning[]): Plan => ({
  ...plan,
  warnings: [...plan.warnings, ...warnings],
  trace: [...plan.trace, ...warnings.map(({ message }) => message)],
});

async function showBounce(sql: Sql, mail: StoredMail, bouncedIds: string[]): Promise<string[]> {
  const recipients = await markBounced(sql, bouncedIds, `It bounced: see mail ${mail.id}.`);
  return recipients.map((recipient) => `It returns our notice to ${recipient}.`);
}
