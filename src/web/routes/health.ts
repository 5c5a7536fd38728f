import type { FastifyPluginCallback } from 'fastify';
import type { Services } from '../../pipeline/services.ts';
import { probe } from '../probe.ts';

export const healthRoutes: FastifyPluginCallback<{ services: Services }> = (app, { services }, done) => {
  const askDatabase = probe(() => services.database.query('SELECT 1'));
  const askQueue = probe(async () => (await services.queue.check()).every(({ ok }) => ok));

  app.get('/healthz', () => ({ status: 'ok' }));

  app.get('/readyz', async (_, reply) => {
    const [database, queue] = await Promise.all([askDatabase(), askQueue()]);
    if (database && queue) return { status: 'ok' };
    // A service's own error would name hosts and users.
    const reason = `The ${database ? 'queue' : 'database'} does not answer. "ticketpost check" says why.`;
    return reply.code(503).send({ status: 'unavailable', reason });
  });

  done();
};
