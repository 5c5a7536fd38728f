import { z } from 'zod';
import type { Rehearsal } from '../../../pipeline/rehearse.ts';
import { resultOf, type MailRow, type PastRun } from '../../../pipeline/results.ts';
import { OUTCOMES, type Plan } from '../../../triage/plan.ts';

const text = z.string().nullable();
const outcome = z.enum(OUTCOMES);
const Notice = z.object({ kind: z.string(), to: z.string(), subject: z.string() });

export const Target = z
  .object({
    kind: z.enum(['ticket', 'task', 'project']),
    number: text,
    title: z.string(),
    status: text,
    priority: text,
    queue: text,
    subIssue: text,
    company: z.string(),
    contact: text,
    device: text,
  })
  .meta({ id: 'Target' });

export const Warning = z.object({ code: z.string(), message: z.string() }).meta({ id: 'Warning' });

export const Mail = z
  .object({
    id: text.describe('Null in a dry run of a new mail.'),
    file: text,
    messageId: text,
    outcome: outcome.nullable().describe('Null while the mail is waiting.'),
    reason: text.describe('Why it was held, ignored or failed.'),
    target: Target.nullable().describe('As this mail left it.'),
    author: text,
    text: text.describe('The description, note or summary that was written.'),
    hours: z.number().nullable(),
    role: text,
    attachments: z.array(z.string()),
    warnings: z.array(Warning),
    notices: z.array(Notice),
    shadow: z.literal(true).optional().describe('Decided in shadow mode, so nothing was written.'),
  })
  .meta({ id: 'Mail' });

export const DecidedMail = Mail.extend({
  explanation: text.describe('Why nothing is written.'),
  advice: text,
  trace: z.array(z.string()).describe('Each step of the decision, in plain words.'),
}).meta({ id: 'DecidedMail' });

export const MailDetail = DecidedMail.extend({
  mailbox: z.string(),
  receivedAt: z.date(),
  from: text,
  subject: z.string(),
  notices: z.array(Notice.extend({ state: z.string(), error: text })),
  lastError: text,
  pastRuns: z.array(
    z.object({ outcome, reason: text, targetNumber: text, decidedAt: z.date(), endedBy: z.string() }),
  ),
  kept: z.enum(['all', 'history', 'outcome']).describe('What retention has left.'),
  calls: z.array(z.object({ service: z.string(), request: z.string(), answer: z.string(), ms: z.number() })),
}).meta({ id: 'MailDetail' });

const reasonsOf = (plan: Plan | null) => ({
  explanation: plan?.explanation ?? null,
  advice: plan?.advice ?? null,
  trace: plan?.trace ?? [],
});

export const decided = (mail: MailRow): z.output<typeof DecidedMail> => ({
  ...resultOf(mail),
  ...reasonsOf(mail.plan),
});

export const rehearsed = ({ result, plan }: Rehearsal): z.output<typeof DecidedMail> => ({
  ...result,
  ...reasonsOf(plan),
});

export function detailed(mail: MailRow, pastRuns: PastRun[]): z.output<typeof MailDetail> {
  const { mailbox, receivedAt, sender, subject, notices, lastError, kept, calls } = mail;
  return {
    ...decided(mail),
    mailbox,
    receivedAt,
    from: sender,
    subject,
    notices,
    lastError,
    pastRuns,
    kept,
    calls,
  };
}
