import type { FastifyInstance } from 'fastify';
import { z } from 'zod';
import { activeCompanies, unplacedMailsOf, warnedAbout } from '../../../pipeline/assign-sender.ts';
import { senderWarning } from '../../../pipeline/attention.ts';
import { displayHtmlOf, dossierOf, emailOf } from '../../../pipeline/dossier.ts';
import { searchRuns } from '../../../pipeline/run-history.ts';
import { rawOf } from '../../../pipeline/stored-mail.ts';
import { sendDownload } from '../../download.ts';
import { mailAt } from './chosen.ts';
import { mailPage } from './mail-page.ts';
import { SANDBOX } from './message.ts';
import { hasPictures, withPictures } from './pictures.ts';

/** The sandbox is here too, for someone who opens the frame's address by itself. */
const FRAME_POLICY = `default-src 'none'; style-src 'unsafe-inline'; img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'self'; sandbox ${SANDBOX}`;

const FRAME_START =
  '<!doctype html><title>The message</title><style>body{margin:1rem;font:15px/1.5 system-ui,sans-serif;overflow-wrap:break-word}img{max-width:100%}</style>';

export function mailRoutes(app: FastifyInstance): void {
  app.get('/mails/:id', { config: { access: 'viewer' } }, async (request, reply) => {
    const { services } = request;
    const mail = await mailAt(request);
    if (!mail) return reply.callNotFound();
    const assignable =
      senderWarning(mail) && !mail.dismissed && services.desk.local && request.may('technician');
    const offer = assignable
      ? {
          companies: await activeCompanies(services.database),
          others: await unplacedMailsOf(services.database, warnedAbout(mail), mail),
        }
      : null;
    const { runs } = await searchRuns(services.database, { mailId: mail.id, limit: 1 });
    return reply.page(mailPage(request, await dossierOf(services, mail), offer, runs[0]?.id));
  });

  app.get('/mails/:id/html', { config: { access: 'viewer' } }, async (request, reply) => {
    const mail = await mailAt(request);
    const sanitized = mail && (await displayHtmlOf(request.services.database, mail.id));
    if (!sanitized) return reply.callNotFound();
    const email = hasPictures(sanitized) ? await emailOf(request.services, mail) : null;
    return reply
      .type('text/html; charset=utf-8')
      .header('content-security-policy', FRAME_POLICY)
      .send(FRAME_START + withPictures(sanitized, email?.attachments ?? []));
  });

  app.get('/mails/:id/files/:index', { config: { access: 'viewer' } }, async (request, reply) => {
    const { index } = z.object({ index: z.string() }).parse(request.params);
    const mail = await mailAt(request);
    const file = mail && (await emailOf(request.services, mail))?.attachments[Number(index)];
    return file ? sendDownload(reply, file) : reply.callNotFound();
  });

  // The original is not masked, so it may hold a token's password.
  app.get('/mails/:id/original', { config: { access: 'admin' } }, async (request, reply) => {
    const mail = await mailAt(request);
    if (mail?.kept !== 'all') return reply.callNotFound();
    const content = await rawOf(request.services.database, { ...mail, head: Buffer.alloc(0) });
    await request.audit('mail.original', `mail ${mail.id}`);
    return sendDownload(reply, { name: `mail-${mail.id}.eml`, content });
  });
}
