import { useConsole } from '../../support/console.js';

describe.each([
  ['the built-in desk', undefined],
  ['Autotask', 'autotask'],
])('on %s', (_, desk) => {
  const app = useConsole({ desk });
  const call = (method, path, body) => app.as('viewer').api(method, `/api/v1${path}`, body);

  test('a list pages to its end', async () => {
    const first = (await call('GET', '/technicians?limit=2')).json;
    const rest = (await call('GET', `/Resources?after=${first.next}`)).json;
    expect(first.items).toHaveLength(2);
    expect([...first.items, ...rest.items]).toEqual((await call('GET', '/technicians')).json.items);
    expect(rest.next).toBeNull();
  });

  test('a ticket is found by number or id', async () => {
    const { json } = await call('GET', '/tickets/T20260105.0001');
    expect(json).toMatchObject({ title: 'Scanner offline', status: 'New' });
    expect((await call('GET', `/Tickets/${json.id}`)).json).toEqual(json);
  });

  test.each([
    [
      {
        filter: [{ op: 'beginsWith', field: 'companyName', value: 'harbor' }],
        IncludeFields: ['companyName'],
      },
    ],
    [{ Filter: [{ op: 'contains', field: 'companyName', value: 'Dental' }] }],
    [[{ op: 'eq', field: 'companyName', value: 'Harbor Dental' }]],
    [{ phrase: 'companyName equals "Harbor Dental"' }],
  ])('the query %j finds a company', async (body) => {
    expect((await call('POST', '/Companies/query', body)).json).toMatchObject({
      items: [{ companyName: 'Harbor Dental' }],
      next: null,
    });
  });

  test('MaxRecords sets the size of a page', async () => {
    expect((await call('POST', '/contacts/query', { filter: [], MaxRecords: 1 })).json).toEqual({
      items: [expect.anything()],
      next: expect.any(String),
    });
  });

  test.each([
    ['GET', '/tikets', undefined, 404, 'Did you mean "Tickets"?'],
    ['GET', '/tickets/99999999999', undefined, 404, 'no record'],
    ['GET', '/companies/harbor', undefined, 404, 'no record'],
    ['POST', '/tickets/query', { phrase: 'titel equals x' }, 400, 'Did you mean "title"?'],
    ['POST', '/tickets/query', { phrase: 'id gt 1', filter: [] }, 400, 'alone'],
    ['POST', '/tickets/query', {}, 400, 'filter must be a list'],
    ['POST', '/tickets/query', 7, 400, 'phrase'],
  ])('%s %s with %j answers %i', async (method, path, body, status, words) => {
    expect(await call(method, path, body)).toMatchObject({ status, error: expect.stringContaining(words) });
  });
});

describe('while the desk is down', () => {
  const app = useConsole({ desk: 'autotask' });

  test('a query answers 503, and a mail is still taken', async () => {
    app.autotask.fail({}, 503, Infinity);
    const { api } = app.as('admin');
    expect((await api('GET', '/api/v1/tickets')).status).toBe(503);
    expect(
      await api('POST', '/api/v1/mailboxes/support/mails?wait=0.1', 'From: mia@harbor.example\r\n\r\nHelp'),
    ).toMatchObject({ status: 202, json: { id: '1', outcome: null } });
  });
});
