import type { FastifyInstance } from 'fastify';
import { receiveEvents } from '../../automation/triggers/receive-events.ts';

interface Route {
  Params: { name: string };
  Querystring: Record<string, unknown>;
}

const LARGEST_DELIVERY = 5 * 1024 * 1024;

export async function eventRoutes(server: FastifyInstance): Promise<void> {
  await server.register((app, _, done) => {
    // Signatures are over the bytes as they were sent.
    app.removeAllContentTypeParsers();
    app.addContentTypeParser('*', { parseAs: 'buffer' }, (_, body, parsed) => parsed(null, body));

    const options = { config: { access: 'public' }, bodyLimit: LARGEST_DELIVERY } as const;
    app.post<Route>('/events/:name', options, async (request, reply) => {
      const { services, params, headers, query } = request;
      const { events } = services.config.automation;
      const source = Object.hasOwn(events, params.name) && events[params.name];
      if (!source) return reply.code(404).send({ error: 'No event source has this name.' });

      const body = Buffer.isBuffer(request.body) ? request.body : Buffer.alloc(0);
      const runs = await receiveEvents(services, { ...source, name: params.name }, { body, headers, query });
      if (runs !== null) return { runs };
      services.log.warn({ source: params.name, ip: request.ip }, 'An event is refused: it is not authentic.');
      return reply.code(401).send({ error: 'The secret or signature is wrong.' });
    });
    done();
  });
}
