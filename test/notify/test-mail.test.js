import { parseConfig } from '../../src/config/load.ts';
import { loadTemplates } from '../../src/notify/templates.ts';
import { sendTestMail } from '../../src/notify/test-mail.ts';
import { startGraph } from '../support/graph/index.js';

let graph;
afterEach(() => graph.close());

async function sendWith(roles) {
  graph = await startGraph({ roles });
  const config = {
    ...parseConfig('{}', 'ticketpost.yaml'),
    connections: { microsoft: graph.connection },
    notices: { via: 'microsoft', from: 'support@northwind.example' },
  };
  return sendTestMail({ config, templates: await loadTemplates(config) }, 'dana@acme.example');
}

test('a test mail goes at once', async () => {
  expect(await sendWith(['Mail.Send'])).toMatchObject({ ok: true });
  expect(graph.sent[0].mime.toString()).toContain('Subject: A test mail from Ticketpost');
});

test('a missing Graph permission is named in the fix', async () => {
  expect(await sendWith(['Mail.ReadWrite'])).toMatchObject({
    ok: false,
    fix: expect.stringContaining('Mail.Send'),
  });
});
