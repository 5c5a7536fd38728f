import { useConsole } from '../support/console.js';

const app = useConsole();

test('assets need no session, and nothing outside their folder is served', async () => {
  expect(await app.as('anonymous').get('/assets/console.css')).toMatchObject({ status: 200 });
  expect(await app.as('anonymous').get('/assets/none.css')).toMatchObject({ status: 404 });
  expect((await app.as('anonymous').get('/assets/..%2Fpackage.json')).status).toBeGreaterThanOrEqual(400);
});

test('pages allow no inline script, and are not kept', async () => {
  const { status, headers } = await app.as('anonymous').get('/sign-in');
  expect(status).toBe(200);
  expect(headers).toMatchObject({ 'cache-control': 'no-store', 'x-content-type-options': 'nosniff' });
  expect(headers['content-security-policy']).toMatch(/^default-src 'none'(?!.*unsafe)/);
});

test('an unknown path is a 404 only for those who are let in', async () => {
  expect(await app.as('anonymous').get('/none?a=1')).toMatchObject({
    status: 303,
    redirect: '/sign-in?next=%2Fnone%3Fa%3D1',
  });
  expect(await app.as('viewer').get('/none')).toMatchObject({
    status: 404,
    text: expect.stringContaining('<h1>Not found'),
  });
  expect(await app.as('anonymous').api('POST', '/api/v1/none', 'mail')).toMatchObject({ status: 401 });
  expect(await app.as('viewer').api('GET', '/api/v1/none')).toMatchObject({
    status: 404,
    error: expect.any(String),
  });
});

test('a multipart form is read, and a broken one is the mistake of its sender', async () => {
  const user = await app.addUser({ role: 'viewer', email: 'upload@lighthouse.example' });
  const broken = { method: 'POST', headers: { 'content-type': 'multipart/form-data' }, body: 'nothing' };
  expect(await user.request('/sign-out', broken)).toMatchObject({ status: 400 });
  expect(await user.post('/sign-out', { file: { name: 'a.txt', content: 'a' } })).toMatchObject({
    redirect: '/sign-in',
    message: 'You are signed out.',
  });
});
