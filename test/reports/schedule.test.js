import { reportSchema } from '../../src/config/reports.ts';
import { nextRun } from '../../src/reports/schedule.ts';

const read = (more) =>
  reportSchema.safeParse({ period: 'yesterday', recipients: ['a@acme.example'], ...more });

test.each([
  [{ every: 'week' }, '2026-03-02T13:00Z', ['2026-03-09T12:00Z', '2026-03-16T12:00Z']],
  [
    { every: 'week', day: 'Sunday', at: '02:30' },
    '2026-03-02T00:00Z',
    ['2026-03-08T07:30Z', '2026-03-15T06:30Z'],
  ],
  [
    { every: 'week', day: 'sunday', at: '01:30' },
    '2026-10-30T00:00Z',
    ['2026-11-01T05:30Z', '2026-11-08T06:30Z'],
  ],
  [
    { every: 'month', day: 31 },
    '2028-02-01T00:00Z',
    ['2028-02-29T13:00Z', '2028-03-31T12:00Z', '2028-04-30T12:00Z'],
  ],
  [{ every: 'quarter', month: 2, day: 30 }, '2026-12-20T00:00Z', ['2027-02-28T13:00Z', '2027-05-30T12:00Z']],
  [{ every: 'year', month: 2, day: 29 }, '2026-12-20T00:00Z', ['2027-02-28T13:00Z', '2028-02-29T13:00Z']],
])('%j runs in New York after %s at %j', (given, start, expected) => {
  const { schedule } = read({ schedule: given }).data;
  let run = new Date(start);
  const runs = expected.map(() => (run = nextRun(schedule, run, 'America/New_York')));
  expect(runs).toEqual(expected.map((at) => new Date(at)));
});

test.each([
  [{ mail: { subject: '{{titel}}' } }, '{{titel}} is not a placeholder'],
  [{ schedule: { every: 'month', day: 32 } }, 'from 1 to 31'],
  [{ schedule: { every: 'quarter', month: 4 } }, 'from 1 to 3'],
  [{ schedule: { every: 'week', at: '24:00' } }, 'a time of day'],
  [{ schedule: { every: 'week' }, recipients: [] }, 'needs at least one address'],
])('%j is refused', (given, message) => {
  expect(read(given).error.issues[0].message).toContain(message);
});
