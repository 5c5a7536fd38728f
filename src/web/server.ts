import Fastify from 'fastify';
import type { Services } from '../pipeline/services.ts';
import { messageOf, UserError } from '../platform/errors.ts';
import { SECOND } from '../platform/time.ts';
import { healthRoutes } from './routes/health.ts';
import { metricsRoutes } from './routes/metrics.ts';

export interface WebServer {
  url: string;
  stop(): Promise<void>;
}

const ROUTES = [healthRoutes, metricsRoutes];

export async function startWebServer(
  services: Services,
  listen: { host: string; port: number },
): Promise<WebServer> {
  const app = Fastify({ requestTimeout: 30 * SECOND, forceCloseConnections: true });

  app.setErrorHandler((error: Error & { statusCode?: number }, request, reply) => {
    if (error.statusCode && error.statusCode < 500)
      return reply.code(error.statusCode).send({ error: error.message });
    services.log.error({ route: request.routeOptions.url }, `A request failed: ${messageOf(error)}`);
    return reply.code(500).send({ error: 'The request failed. The log says why.' });
  });
  for (const routes of ROUTES) await app.register(routes, { services });

  try {
    return { url: await app.listen(listen), stop: () => app.close() };
  } catch (error) {
    await app.close();
    throw new UserError(
      `web.listen: ${messageOf(error)}. Choose a free port on an address of this machine, or leave out the web role.`,
    );
  }
}
