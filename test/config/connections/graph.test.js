import { z } from 'zod';
import { graphConnection } from '../../../src/config/connections/graph.ts';

const schema = z.discriminatedUnion('type', [graphConnection(z.string())]);
const certificate = { cert: 'app.crt', key: 'app.key' };

test.each([
  [{}, true],
  [{ clientSecret: undefined, certificate }, true],
  [{ clientSecret: undefined }, false],
  [{ certificate }, false],
  [{ tenantId: '../other' }, false],
  [{ graphUrl: 'https://graph.example/' }, true],
  [{ graphUrl: 'https://graph.example/v1.0' }, false],
  [{ graphUrl: 'http://127.0.0.1:8080', loginUrl: 'http://[::1]:8080' }, true],
  [{ graphUrl: 'http://graph.example' }, false],
  [{ loginUrl: 'http://127.0.0.1.example' }, false],
  [{ loginUrl: 'login' }, false],
])('%j is valid: %s', (keys, valid) => {
  const connection = {
    type: 'graph',
    tenantId: 'northwind.example',
    clientId: 'app',
    clientSecret: 'secret',
  };
  expect(schema.safeParse({ ...connection, ...keys }).success).toBe(valid);
});
