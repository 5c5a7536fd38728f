import {
  Client,
  GraphClientError,
  HTTPMessageHandler,
  type Context,
  type Middleware,
} from '@microsoft/microsoft-graph-client';

/**
 * The official client, without its default middleware. That would repeat a POST after a 504 and so
 * send a mail twice, sleep through a shutdown, and drop the token for a host on loopback.
 */
export function graphClient(origin: string): Client {
  const http = new HTTPMessageHandler();
  const middleware: Middleware = {
    async execute(context: Context) {
      try {
        // The client takes an "https://" anywhere in a path for a change of host.
        const target = new URL(context.request as string).origin;
        if (target !== origin) throw new Error(`a link led to ${target}, which may not see the token`);
        await http.execute(context);
      } catch (error) {
        // The client keeps only the message of an error that is not its own.
        throw Object.assign(new GraphClientError(), { cause: (error as Error).cause ?? error });
      }
    },
  };
  return Client.initWithMiddleware({ baseUrl: origin, middleware, fetchOptions: { redirect: 'manual' } });
}

/** A next or delta link as a path. Whichever host it names, it is asked of the configured one. */
export function pathOfLink(link: string): string {
  const { pathname, search } = new URL(link);
  return pathname.replace(/^\/v1\.0/, '') + search;
}
