import { z } from 'zod';
import { Graph, userPath } from '../../../src/platform/microsoft/graph.ts';
import { startGraph } from '../../support/graph/index.js';

const user = 'support@northwind.example';
const folders = { user, needs: 'Mail.Read', path: `${userPath(user)}/mailFolders` };
let standIn, elsewhere, graph;

beforeEach(async () => {
  [standIn, elsewhere] = await Promise.all([startGraph({ pageSize: 4 }), startGraph()]);
  graph = new Graph(standIn.connection);
});
afterEach(() => Promise.all([standIn.close(), elsewhere.close()]));

test('sits out short throttling', async () => {
  standIn.throttle('0.05', { times: 2 });
  await graph.request(folders);
  expect(standIn.requests).toHaveLength(3);
});

test.each([
  ['90.5', 90_500, 1],
  ['0.01', 10, 4],
])('passes on lasting throttling of %s s', async (seconds, retryAfterMs, requests) => {
  standIn.throttle(seconds, { times: Infinity });
  await expect(graph.request(folders)).rejects.toMatchObject({ name: 'Outage', retryAfterMs });
  expect(standIn.requests).toHaveLength(requests);
});

test('renews a token that is turned down', async () => {
  await graph.request(folders);
  standIn.revokeTokens();
  await graph.request(folders);
  expect(standIn.signIns).toHaveLength(2);
});

test('asks for the token of its cloud, and renews only once', async () => {
  const dod = new Graph({ ...standIn.connection, cloud: 'dod' });
  await expect(dod.request(folders)).rejects.toMatchObject({ status: 401 });
  expect(standIn.signIns).toHaveLength(2);
  standIn.tenant.audience = 'https://dod-graph.microsoft.us';
  await expect(dod.request(folders)).resolves.toHaveProperty('body');
});

test('gives up on a request that hangs', async () => {
  standIn.fail('', { hang: true });
  await expect(graph.request({ ...folders, timeLimitMs: 50 })).rejects.toThrow('timed out');
});

test('says so when an answer is not Graph’s', async () => {
  await expect(graph.read(folders, z.object({ id: z.string() }))).rejects.toThrow('not what Graph sends');
});

describe('the token goes to no other host', () => {
  test('named in a link', async () => {
    standIn.tenant.linkOrigin = elsewhere.connection.graphUrl;
    const rows = [];
    for await (const page of graph.pages(folders, z.unknown())) rows.push(...page.rows);
    expect(rows).toHaveLength(6);
    expect(elsewhere.requests).toEqual([]);
  });

  test('named in a redirect', async () => {
    standIn.fail('', { status: 307, headers: { location: elsewhere.connection.graphUrl } });
    await expect(graph.request(folders)).rejects.toMatchObject({ status: 307 });
    expect(elsewhere.requests).toEqual([]);
  });

  test('named in a path', async () => {
    const path = `${elsewhere.connection.graphUrl.replace('http', 'https')}/v1.0/users`;
    await expect(graph.request({ ...folders, path })).rejects.toThrow('may not see the token');
  });
});
