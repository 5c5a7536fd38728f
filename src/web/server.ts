import cookie from '@fastify/cookie';
import files from '@fastify/static';
import Fastify, { type FastifyInstance } from 'fastify';
import type { Services } from '../pipeline/services.ts';
import { messageOf, UserError } from '../platform/errors.ts';
import { packagePath } from '../platform/package-root.ts';
import { SECOND } from '../platform/time.ts';
import { addAnswers } from './plumbing/answers.ts';
import { readForms } from './plumbing/bodies.ts';
import { checkCsrf } from './plumbing/csrf.ts';
import { answerFailures } from './plumbing/failures.ts';
import { guardRoutes, type GuardedRoute } from './plumbing/guard.ts';
import { setHeaders } from './plumbing/headers.ts';
import { ROUTES } from './routes.ts';

export interface WebServer {
  url: string;
  routes: GuardedRoute[];
  stop(): Promise<void>;
}

export async function startWebServer(
  services: Services,
  listen: { host: string; port: number },
): Promise<WebServer> {
  const app = Fastify({
    requestTimeout: 30 * SECOND,
    forceCloseConnections: true,
    trustProxy: services.config.web.trustProxy ?? false,
  });
  app.decorate('services', services);

  // Hooks run in this order.
  await app.register(cookie);
  setHeaders(app);
  const routes = guardRoutes(app);
  await readForms(app);
  checkCsrf(app);
  addAnswers(app);
  answerFailures(app);

  await serveAssets(app);
  for (const addRoutes of ROUTES) await addRoutes(app);
  await Promise.all([app.ready(), warmUp(services)]);

  try {
    return { url: await app.listen(listen), routes, stop: () => app.close() };
  } catch (error) {
    await app.close();
    throw new UserError(
      `web.listen: ${messageOf(error)}. Choose a free port on an address of this machine, or leave out the web role.`,
    );
  }
}

/** Prisma takes most of a second to load, which the first page of the desk would otherwise wait for. */
async function warmUp({ database, log }: Services): Promise<void> {
  try {
    await (await database.prisma()).status.count();
  } catch (error) {
    log.warn(`The console starts without its database: ${messageOf(error)}`);
  }
}

async function serveAssets(app: FastifyInstance): Promise<void> {
  await app.register(files, { root: packagePath('public'), serve: false });
  app.get<{ Params: { name: string } }>(
    '/assets/:name',
    { config: { access: 'public', standalone: true } },
    (request, reply) => reply.sendFile(request.params.name),
  );
}
