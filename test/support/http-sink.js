import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';

/** A loopback server that keeps its `requests`. `answer(request, response)` may say more than 200. */
export function useHttpSink(answer = (_, response) => response.end(), host = '127.0.0.1') {
  const sink = { requests: [] };
  const server = createServer(async (request, response) => {
    const { method, url, headers } = request;
    sink.requests.push({ method, url, headers, body: await text(request) });
    answer(request, response);
  });
  beforeAll(async () => {
    await once(server.listen(0, host), 'listening');
    sink.port = server.address().port;
    sink.url = `http://${host}:${sink.port}`;
  });
  beforeEach(() => void (sink.requests.length = 0));
  afterAll(() => server.close().closeAllConnections());
  return sink;
}
