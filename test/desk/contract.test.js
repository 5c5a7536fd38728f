import { TICKET } from '../triage/shorthand.js';
import { reads } from './contract/reads.js';
import { useDesk } from './contract/setting.js';
import { updates } from './contract/updates.js';
import { writes } from './contract/writes.js';

describe.each(['builtin', 'autotask'])('the %s desk', (kind) => {
  const the = useDesk(kind);

  describe('reads', () => reads(the));
  describe('writes', () => writes(the));
  describe('updates', () => updates(the));

  test('has a link to a ticket if it is remote', async () => {
    expect(the.desk.local).toBe(kind === 'builtin');
    expect(await the.desk.linkTo(TICKET)).toEqual(
      the.desk.local ? null : expect.stringMatching(/^https:\/\/ww3\./),
    );
  });

  test('passes its own check', async () => {
    const findings = await the.desk.check();
    expect(findings).not.toEqual([]);
    expect(findings.filter(({ ok }) => !ok)).toEqual([]);
  });
});
