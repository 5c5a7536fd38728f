import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { withDefinitions } from '../../pipeline/definitions.ts';
import { audit } from '../../platform/audit.ts';
import { userOf } from '../access/sessions.ts';
import { actorOfToken } from '../access/tokens.ts';
import { covers, type Actor, type UserRole } from '../context.ts';
import { url } from '../view/html.ts';
import { goTo, isApi, isInPlace } from './answers.ts';
import { readCookie } from './cookies.ts';
import { refuse } from './failures.ts';

export interface GuardedRoute {
  method: string;
  url: string;
  access: UserRole | 'public';
}

/** Checks who is asking, before any body is read. The list that it gives grows as routes are added. */
export function guardRoutes(app: FastifyInstance): GuardedRoute[] {
  const routes: GuardedRoute[] = [];
  app.addHook('onRoute', ({ method: methods, url, config }) => {
    const access = config?.access;
    if (!access) throw new Error(`The route ${url} must say who may use it, in config.access.`);
    routes.push(...[methods].flat().map((method) => ({ method, url, access })));
  });

  app.decorateRequest('services');
  app.decorateRequest('actor');
  app.decorateRequest('may', function (role: UserRole) {
    return Boolean(this.actor) && covers(this.actor.role, role);
  });
  app.decorateRequest('audit', function (action: string, subject: string, detail?: string) {
    const actor = this.actor
      ? isApi(this)
        ? this.actor.name
        : (this.actor.email ?? this.actor.name)
      : 'anonymous';
    return audit(app.services.database, { actor, action, subject, detail, ip: this.ip });
  });

  app.addHook('onRequest', async (request, reply) => {
    // Only an unknown path has no access of its own.
    const { access = 'viewer', standalone } = request.routeOptions.config;
    if (access !== 'public') {
      const actor = await identify(request);
      if (!actor) return askWho(request, reply);
      request.actor = actor;
    }
    if (!standalone) request.services = await withDefinitions(app.services);
  });

  // Apart from the hook above, so that the page which says no has a CSRF token for its sign-out button.
  app.addHook('preParsing', async (request, reply) => {
    const { access = 'viewer' } = request.routeOptions.config;
    if (access === 'public' || request.may(access)) return;
    return refuse(reply, 403, `This needs the role ${access}, and yours is ${request.actor.role}.`);
  });
  return routes;
}

async function identify(request: FastifyRequest): Promise<Actor | null> {
  const { database } = request.server.services;
  if (isApi(request)) {
    const token = /^Bearer +(\S+)$/i.exec(request.headers.authorization ?? '')?.[1];
    return token ? actorOfToken(database, token) : null;
  }
  const secret = readCookie(request, 'session');
  return secret ? userOf(database, 'cookie', secret) : null;
}

function askWho(request: FastifyRequest, reply: FastifyReply): FastifyReply {
  if (isApi(request)) {
    reply.header('www-authenticate', 'Bearer');
    return refuse(
      reply,
      401,
      'Send a valid token as "Authorization: Bearer TOKEN". "ticketpost token create" makes one.',
    );
  }
  const next = request.method === 'GET' ? request.url : pageOfForm(request);
  if (isInPlace(request)) reply.code(401);
  return goTo(reply, url(['sign-in'], { next: next === '/' ? null : next }));
}

function pageOfForm({ headers: { referer = '' } }: FastifyRequest): string | null {
  if (!URL.canParse(referer)) return null;
  const { pathname, search } = new URL(referer);
  return pathname + search;
}
