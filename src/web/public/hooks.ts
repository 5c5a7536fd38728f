import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import type { Response } from '../../automation/action.ts';
import { LARGEST_REQUEST } from '../../automation/definitions/webhook.ts';
import { isSame } from '../../automation/triggers/vendors/vendor.ts';
import { triggerOf } from './hooks-request.ts';
import { HookRuns, type Webhook } from './hooks-runs.ts';

/** These would reach beyond the one response, or lift its sandbox. */
const NOT_SET =
  /^(set-cookie|content-security-policy.*|x-content-type-options|strict-transport-security|clear-site-data|service-worker-allowed|alt-svc|nel|report-to)$/;

export async function hookRoutes(server: FastifyInstance): Promise<void> {
  const runs = new HookRuns();
  server.addHook('onClose', () => runs.finish());

  await server.register((app, _, done) => {
    app.removeAllContentTypeParsers();
    app.addContentTypeParser('*', { parseAs: 'buffer' }, (_, body, parsed) => parsed(null, body));

    // Before the body is read, so that a stranger takes no memory.
    app.addHook('onRequest', async (request, reply) => {
      if (!webhookFor(request)) return reply.code(404).send({ error: 'No webhook has this address.' });
    });

    app.route({
      method: server.supportedMethods.filter((method) => method !== 'TRACE'),
      url: '/hooks/*',
      config: { access: 'public' },
      bodyLimit: LARGEST_REQUEST,
      handler: async (request, reply) => {
        const webhook = webhookFor(request);
        if (!webhook) return reply.callNotFound();
        const body = Buffer.isBuffer(request.body) ? request.body : Buffer.alloc(0);
        if (body.length > webhook.maxSize)
          return reply.code(413).send({ error: `The body may have ${webhook.maxSize} bytes at most.` });

        const key = request.headers['idempotency-key']?.toString();
        const trigger = await triggerOf(request, webhook.name, body);
        const { run, repeated, failed, response } = await runs.take(request.services, webhook, trigger, key);
        if (failed) return reply.code(500).send({ run, error: 'The run failed. Its history says why.' });
        return response ? answer(reply, response) : reply.code(202).send(repeated ? { repeated } : { run });
      },
    });
    done();
  });
}

function webhookFor({ services, params }: FastifyRequest): Webhook | undefined {
  const [shown] = (params as { '*': string })['*'].split('/');
  return services.automation.webhooks.filter(({ secret, enabled }) => isSame(shown, secret) && enabled)[0];
}

/** The console shares this origin, so a response is never a script, and as a page it runs none. */
function answer(reply: FastifyReply, { status, headers, body }: Response): FastifyReply {
  for (const [name, value] of Object.entries(headers)) if (!NOT_SET.test(name)) reply.header(name, value);
  if (/script/i.test(headers['content-type'] ?? 'script')) reply.type('text/plain; charset=utf-8');
  return reply.code(status).header('content-security-policy', "sandbox; default-src 'none'").send(body);
}
