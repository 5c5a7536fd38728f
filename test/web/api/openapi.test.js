import { Validator } from '@seriousme/openapi-schema-validator';
import { useConsole } from '../../support/console.js';

const app = useConsole();
const description = async () => (await app.as('anonymous').api('GET', '/api/openapi.json')).json;

const operationsOf = ({ paths }) =>
  Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, operation]) => ({
      path,
      method: method.toUpperCase(),
      ...operation,
    })),
  );

test('the description needs no token, and is valid OpenAPI 3.1', async () => {
  const validator = new Validator();
  expect(await validator.validate(await description())).toEqual({ valid: true });
  expect(validator.version).toBe('3.1');
  expect(validator.resolveRefs().components.schemas.Mail.properties.outcome).toBeDefined();
});

test('it lists every route under /api/v1, with its role', async () => {
  const served = app.routes
    .filter(({ url, method }) => url.startsWith('/api/v1') && method !== 'HEAD')
    .map(({ method, url, access }) => `${method} ${url.replace(/:(\w+)/g, '{$1}')} ${access}`);
  const described = operationsOf(await description()).map(
    ({ method, path, security }) => `${method} ${path} ${security[0].token}`,
  );
  expect(served).toContain('GET /api/v1/mails viewer');
  expect(described.sort()).toEqual(served.sort());
});

test('each operation has a name of its own, a summary, its path parameters and answers', async () => {
  const operations = operationsOf(await description());
  expect(new Set(operations.map(({ operationId }) => operationId)).size).toBe(operations.length);
  for (const { path, summary, parameters, responses } of operations) {
    expect(summary).toBeTruthy();
    expect(parameters.filter((each) => each.in === 'path').map(({ name }) => name)).toEqual(
      path.match(/(?<={)\w+/g) ?? [],
    );
    expect(Object.keys(responses)[0]).toMatch(/^20/);
    expect(responses[401].content['application/json'].schema).toEqual({ $ref: '#/components/schemas/Error' });
  }
});

test('every operation answers 401 without a token', async () => {
  for (const { method, path } of operationsOf(await description())) {
    const { status, error } = await app.as('anonymous').api(method, path.replace(/{\w+}/g, '1'));
    expect([path, status, error]).toEqual([path, 401, expect.stringContaining('Bearer')]);
  }
});
