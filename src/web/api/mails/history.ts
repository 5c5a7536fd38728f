import { z } from 'zod';
import { pastRunsOf, resultOf } from '../../../pipeline/results.ts';
import { searchMails } from '../../../pipeline/search.ts';
import { rawOf } from '../../../pipeline/stored-mail.ts';
import { OUTCOMES, REASONS } from '../../../triage/plan.ts';
import { sendDownload } from '../../download.ts';
import { endpoint, flag, pageOf, RAW_MAIL } from '../endpoint.ts';
import { mailAt, mailId, needOriginal } from './find.ts';
import { detailed, Mail, MailDetail } from './shapes.ts';

const moment = z
  .union(
    [z.iso.date(), z.iso.datetime({ offset: true })],
    'Give a date or a time, such as 2026-01-05T14:30:00Z.',
  )
  .optional();

const listMails = endpoint({
  name: 'listMails',
  route: 'GET /mails',
  access: 'viewer',
  summary: 'List and search the history, newest first',
  query: {
    text: z
      .string()
      .optional()
      .describe("Words in the subject, sender or target's number; or a whole Message-ID, in angle brackets."),
    mailbox: z.string().optional(),
    outcome: z.enum([...OUTCOMES, 'waiting']).optional(),
    reason: z.enum(REASONS).optional(),
    from: moment.describe('Received at this time or later. A date is its midnight in UTC.'),
    to: moment.describe('Received before this time.'),
    attention: flag('Only mail that needs a person.'),
    limit: z.coerce.number().int().min(1).max(500).default(50).describe('The most items on a page.'),
    after: z
      .string()
      .regex(/^\d{1,10}$/, 'Give the "next" of the page before.')
      .optional()
      .describe('The `next` of the page before.'),
  },
  answer: pageOf(Mail),
  async handle({ query: { from, to, after, ...filters } }, { services }) {
    const { mails, next } = await searchMails(services.database, {
      ...filters,
      ...(from && { from: new Date(from) }),
      ...(to && { to: new Date(to) }),
      ...(after && { before: Number(after) }),
    });
    return { items: mails.map(resultOf), next: next === null ? null : String(next) };
  },
});

const getMail = endpoint({
  name: 'getMail',
  route: 'GET /mails/:id',
  access: 'viewer',
  summary: 'Get a mail, with the reasons for its outcome',
  params: mailId,
  answer: MailDetail,
  async handle({ params }, request) {
    const mail = await mailAt(request, params.id);
    return detailed(mail, await pastRunsOf(request.services.database, mail.id));
  },
});

const getOriginal = endpoint({
  name: 'getOriginal',
  route: 'GET /mails/:id/original',
  access: 'admin',
  summary: 'Download the original',
  description:
    "It is not masked, so it may hold an alert token's password. Each download is in the audit log.",
  params: mailId,
  answer: RAW_MAIL,
  statuses: { 410: 'Retention has removed the original.' },
  async handle({ params }, request, reply) {
    const mail = await mailAt(request, params.id);
    needOriginal(mail);
    const content = await rawOf(request.services.database, { ...mail, head: Buffer.alloc(0) });
    await request.audit('mail.original', `mail ${mail.id}`);
    return sendDownload(reply, { name: `mail-${mail.id}.eml`, content });
  },
});

export const historyEndpoints = [listMails, getMail, getOriginal];
