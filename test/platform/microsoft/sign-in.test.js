import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { microsoftTokens } from '../../../src/platform/microsoft/sign-in.ts';
import { selfSigned } from '../../support/certificates.js';
import { startGraph } from '../../support/graph/index.js';

let graph, folder, registered;

beforeAll(async () => {
  folder = await mkdtemp(join(tmpdir(), 'ticketpost-sign-in-'));
  registered = await selfSigned();
  for (const [name, { cert, key }] of Object.entries({ registered, other: await selfSigned() })) {
    await writeFile(join(folder, `${name}.crt`), cert);
    await writeFile(join(folder, `${name}.key`), key);
  }
});
afterAll(() => rm(folder, { recursive: true }));
beforeEach(async () => {
  graph = await startGraph({ certificate: registered.cert });
});
afterEach(() => graph.close());

const tokens = (app) =>
  microsoftTokens({ ...graph.connection, ...app }, 'https://graph.microsoft.com/.default');
const files = (cert, key) => ({
  clientSecret: undefined,
  certificate: { cert: join(folder, cert), key: join(folder, key) },
});
const withFix = (text) => ({ name: 'Outage', fix: expect.stringContaining(text) });

test('signs in with one request, and keeps the token until told to renew it', async () => {
  const token = tokens();
  const first = await token();
  expect(await token()).toBe(first);
  expect(graph.signIns).toHaveLength(1);
  const second = await token({ renew: true });
  expect(second).not.toBe(first);
  expect(await token()).toBe(second);
});

test('signs in with a certificate', async () => {
  const token = await tokens(files('registered.crt', 'registered.key'))();
  expect(graph.tenant.tokens.has(token)).toBe(true);
});

test.each([
  [{ clientSecret: 'wrong' }, 'Value of the secret'],
  [{ clientId: 'wrong' }, 'Application (client) ID'],
  [{ tenantId: 'wrong.example' }, 'Directory (tenant) ID'],
])('names the fix for %j', async (app, fix) => {
  await expect(tokens(app)()).rejects.toMatchObject(withFix(fix));
});

test.each([
  ['missing.crt', 'registered.key', 'PEM files'],
  ['registered.crt', 'registered.crt', 'PEM files'],
  ['registered.crt', 'other.key', 'the key that it was made with'],
  ['other.crt', 'other.key', 'Upload this certificate'],
])('names the fix for %s with %s', async (cert, key, fix) => {
  await expect(tokens(files(cert, key))()).rejects.toMatchObject(withFix(fix));
});

test('names the host that does not answer', async () => {
  await graph.close();
  await expect(tokens()()).rejects.toMatchObject(withFix(graph.connection.loginUrl));
});
