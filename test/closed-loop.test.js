import { closeTheLoop } from './support/closed-loop.js';
import { SUPPORT } from './support/compose.js';
import { startGraph } from './support/graph/index.js';

let graph;
beforeAll(async () => (graph = await startGraph({ users: [SUPPORT] })));
afterAll(() => graph.close());

test('through Graph, a mail makes a ticket, and a reply to its notice logs time and completes it', () => {
  graph.addFolder(SUPPORT, 'Done');
  return closeTheLoop({
    settings: {
      connections: { m365: graph.connection },
      notices: { via: 'm365' },
      mailboxes: { support: { source: { connection: 'm365', moveTo: 'Done', pollEvery: '200ms' } } },
    },
    deliver: (raw, options) => graph.deliver(SUPPORT, raw, options),
    sent: () => graph.sent.map(({ mime }) => mime),
    filed: () => graph.messages(SUPPORT, 'Done'),
    proof: 'X-MS-Exchange-Organization-AuthAs: Internal',
  });
});
