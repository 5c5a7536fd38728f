import { sourceSchema } from '../../../src/config/source.ts';
import { graphSource } from '../../../src/intake/graph/source.ts';
import { startGraph } from '../../support/graph/index.js';

const USER = 'support@northwind.example';
let graph;

beforeEach(async () => {
  graph = await startGraph({ pageSize: 4 });
  for (const path of ['Inbox/Done', 'Inbox/Alerts', 'Archive/Done']) graph.addFolder(USER, path);
});
afterEach(() => graph.close());

async function fixes(settings) {
  const source = graphSource(graph.connection, sourceSchema.parse({ connection: 'm365', ...settings }), USER);
  return (await source.check()).filter(({ ok }) => !ok).map(({ fix }) => fix);
}

test.each(['inbox', 'Deleted Items', 'junkemail', 'INBOX/done', 'Alerts'])(
  'finds the folder %s',
  async (folder) => {
    expect(await fixes({ folder })).toEqual([]);
  },
);

test('finds a path under a well-known folder in another language', async () => {
  graph.addFolder(USER, 'Inbox').displayName = 'Posteingang';
  expect(await fixes({ folder: 'Posteingang', moveTo: 'Inbox/Done' })).toEqual([]);
});

test.each([
  [{ folder: 'Nope' }, /^Set folder to one of: Inbox, Inbox\/Done, .*Sent Items\.$/],
  [{ moveTo: 'Nope' }, /^Set moveTo to one of: Inbox, /],
  [{ moveTo: 'Done' }, /one of: Inbox\/Done, Archive\/Done\.$/],
  [{ user: 'nobody@northwind.example' }, /nobody@northwind.example is the sign-in name/],
])('names the fix for %j', async (settings, fix) => {
  expect(await fixes(settings)).toEqual([expect.stringMatching(fix)]);
});

describe.each([
  ['Entra', (roles) => ({ roles })],
  ['Exchange', (roles) => ({ roles: [], scopedRoles: { [USER]: roles } })],
])('with permissions granted in %s', (_, granted) => {
  test.each([
    [[], {}, ['Mail.Read for']],
    [['Mail.Read'], {}, ['Mail.ReadWrite for']],
    [['Mail.Read'], { markRead: false }, []],
    [['Mail.ReadWrite'], { moveTo: 'Archive' }, []],
  ])('%j and %j lack %j, and nothing changes', async (roles, settings, lacking) => {
    Object.assign(graph.tenant, granted(roles));
    graph.deliver(USER, 'mail');
    expect(await fixes(settings)).toEqual(lacking.map((text) => expect.stringContaining(text)));
    expect(graph.mailbox(USER).journal).toHaveLength(1);
  });
});
