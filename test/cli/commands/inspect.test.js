import { join } from 'node:path';
import { runJson } from '../../support/command.js';

const STORY = join(import.meta.dirname, '../../../fixtures/demo/story');

test('reads a folder of mail with no config', async () => {
  const [, reply, technician, alert, away] = await runJson(['inspect', '.'], { cwd: STORY });

  expect(reply).toEqual({
    file: '2-reply.eml',
    from: 'mia@harbor.example',
    subject: 'Re: The front desk printer jams',
    text: expect.stringContaining('> The printer at the front desk'),
    reply: 'It only happens with tray 2.',
    attachments: [],
    automatic: null,
    forwardedFrom: null,
    indicators: null,
    numbers: [],
  });
  expect(technician.indicators).toEqual({ hours: 0.5, status: 'Complete', role: null, mistake: null });
  expect(JSON.stringify(alert)).not.toContain('demo-token-password');
  expect(away.automatic).toBe('auto-reply');
});
