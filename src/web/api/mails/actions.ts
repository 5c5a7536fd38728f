import type { FastifyRequest } from 'fastify';
import { rehearseStored } from '../../../pipeline/rehearse.ts';
import type { MailRow } from '../../../pipeline/results.ts';
import {
  dismiss,
  doneAlready,
  isHalfWritten,
  release,
  replay,
  retry,
  writtenTo,
} from '../../../pipeline/run-again.ts';
import { UserError } from '../../../platform/errors.ts';
import { decline, endpoint, flag } from '../endpoint.ts';
import { awaitOutcome, mailAt, mailboxNamed, mailId, needOriginal, wait } from './find.ts';
import { decided, DecidedMail, rehearsed } from './shapes.ts';

const CONFLICT = { 409: 'The state of the mail does not allow it.' };
const WAITS = { 200: 'The mail has its outcome.', 202: 'The mail is waiting for a worker.', ...CONFLICT };
const RUNS_AGAIN = { ...WAITS, 410: 'Retention has removed the original.' };
const ACTION = { access: 'technician', params: mailId, answer: DecidedMail } as const;

/** What these actions refuse is never the request, but the state of the mail. */
async function record(
  request: FastifyRequest,
  action: string,
  mail: MailRow,
  work: Promise<void>,
  detail?: string,
): Promise<void> {
  await work.catch((error: unknown) => {
    if (error instanceof UserError) decline(409, error.message);
    throw error;
  });
  await request.audit(`mail.${action}`, `mail ${mail.id}`, detail);
}

const refuseSecondWrite = (mail: MailRow, done: string): never =>
  decline(
    409,
    `Mail ${mail.id} has ${done} already, and would write again. ` +
      'Look first with replay?dryRun=true, or insist with replay?force=true.',
  );

const releaseMail = endpoint({
  ...ACTION,
  name: 'releaseMail',
  route: 'POST /mails/:id/release',
  summary: 'Let a held, ignored or failed mail past the guards',
  query: { wait },
  statuses: RUNS_AGAIN,
  async handle({ params, query }, request, reply) {
    const mail = await mailAt(request, params.id);
    needOriginal(mail);
    const { database } = request.services;
    const written =
      mail.reason && !(await isHalfWritten(database, mail)) && (await writtenTo(database, mail));
    if (written) refuseSecondWrite(mail, `written to ${written}`);
    await record(request, 'release', mail, release(request.services, mail));
    return decided(await awaitOutcome(reply, mail.id, query.wait));
  },
});

const replayMail = endpoint({
  ...ACTION,
  name: 'replayMail',
  route: 'POST /mails/:id/replay',
  summary: "Decide a mail anew, by today's config and desk",
  query: {
    wait,
    dryRun: flag('Only say what would become of it. Nothing is written or sent.'),
    force: flag(
      'Replay it even though it or its rules have written or sent something, and so do that again.',
    ),
  },
  statuses: { ...RUNS_AGAIN, 200: 'The mail has its outcome, or this was a dry run.' },
  async handle({ params, query: { dryRun, force, wait } }, request, reply) {
    const { services } = request;
    const mail = await mailAt(request, params.id);
    needOriginal(mail);
    if (dryRun)
      return rehearsed(await rehearseStored(services, mailboxNamed(request, mail.mailbox, 409), mail));

    const done = !force && (await doneAlready(services.database, mail));
    if (done) refuseSecondWrite(mail, done);
    await record(request, 'replay', mail, replay(services, mail, { force }), force ? 'forced' : undefined);
    return decided(await awaitOutcome(reply, mail.id, wait));
  },
});

const retryMail = endpoint({
  ...ACTION,
  name: 'retryMail',
  route: 'POST /mails/:id/retry',
  summary: 'Take up a waiting mail now, or try its unsent notices again',
  query: { wait },
  statuses: WAITS,
  async handle({ params, query }, request, reply) {
    const mail = await mailAt(request, params.id);
    await record(request, 'retry', mail, retry(request.services, mail));
    return decided(await awaitOutcome(reply, mail.id, query.wait));
  },
});

const dismissMail = endpoint({
  ...ACTION,
  name: 'dismissMail',
  route: 'POST /mails/:id/dismiss',
  summary: 'Take a mail off the list of what needs attention',
  statuses: CONFLICT,
  async handle({ params }, request) {
    const mail = await mailAt(request, params.id);
    await record(request, 'dismiss', mail, dismiss(request.services, mail));
    return decided(mail);
  },
});

export const actionEndpoints = [releaseMail, replayMail, retryMail, dismissMail];
