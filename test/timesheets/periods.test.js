import fc from 'fast-check';
import { periodSettings } from '../../src/config/timesheets.ts';
import { addDays, findOverlap, periodOf, periodsFrom } from '../../src/timesheets/periods.ts';

const some = (given, day, count) =>
  periodsFrom(periodSettings.parse(given), day)
    .take(count)
    .map(({ first, last }) => `${first} ${last}`)
    .toArray();

const HALVES = [
  { unit: 'month', startDay: 1, endDay: 15 },
  { unit: 'month', startDay: 16, endDay: 0 },
];

test.each([
  ['no settings', [], '2026-01-07', ['2026-01-05 2026-01-11', '2026-01-12 2026-01-18']],
  ['ten days', [{ unit: 'day', every: 10, from: '2026-01-01' }], '2026-01-12', ['2026-01-11 2026-01-20']],
  [
    'fortnights from Sunday',
    [{ unit: 'week', every: 2, startDay: 7, from: '2026-01-01' }],
    '2026-01-01',
    ['2026-01-01 2026-01-03', '2026-01-04 2026-01-17'],
  ],
  [
    'half months in a leap year',
    HALVES,
    '2028-02-10',
    ['2028-02-01 2028-02-15', '2028-02-16 2028-02-29', '2028-03-01 2028-03-15'],
  ],
  [
    'months from the 31st',
    [{ unit: 'month', startDay: 31 }],
    '2026-02-01',
    ['2026-01-31 2026-02-27', '2026-02-28 2026-03-30'],
  ],
  [
    'months that roll over',
    [{ unit: 'month', startDay: 26, endDay: 25 }],
    '2026-01-01',
    ['2025-12-26 2026-01-25'],
  ],
  ['quarters', [{ unit: 'month', every: 3, from: '2026-01-01' }], '2026-05-05', ['2026-04-01 2026-06-30']],
  [
    'years from April',
    [{ unit: 'year', startMonth: 4, startDay: 6 }],
    '2026-04-05',
    ['2025-04-06 2026-04-05'],
  ],
  [
    'weeks, then months',
    [
      { unit: 'week', to: '2026-01-31' },
      { unit: 'month', from: '2026-02-01' },
    ],
    '2026-01-27',
    ['2026-01-26 2026-01-31', '2026-02-01 2026-02-28'],
  ],
  [
    'a gap',
    [HALVES[0]],
    '2026-01-16',
    ['2026-01-16 2026-01-18', '2026-01-19 2026-01-25', '2026-01-26 2026-01-31'],
  ],
])('%s', (_, settings, day, expected) => {
  expect(some(settings, day, expected.length)).toEqual(expected);
  expect(findOverlap(periodSettings.parse(settings))).toBeNull();
});

test.each([
  [
    [
      { unit: 'week', from: '2026-01-01' },
      { unit: 'month', startDay: 15, from: '2026-02-01' },
    ],
    '2026-02-01',
  ],
  [[{ ...HALVES[0], endDay: 16, from: '2026-01-01' }, HALVES[1]], '2026-01-16'],
  [
    [
      { ...HALVES[0], endDay: 29, from: '2026-01-01' },
      { ...HALVES[1], startDay: 30 },
    ],
    '2026-02-28',
  ],
])('an overlap is found', (settings, day) => {
  expect(findOverlap(periodSettings.parse(settings))).toMatchObject({ day });
});

test('whatever the settings, periods follow on without gap or overlap, and each of their days is in them', () => {
  const day = fc.integer({ min: 0, max: 1500 }).map((days) => addDays('2026-01-01', days));
  const setting = fc.oneof(
    fc.record({
      unit: fc.constantFrom('day', 'week'),
      every: fc.integer({ min: 1, max: 4 }),
      startDay: fc.integer({ min: 1, max: 7 }),
      from: day,
    }),
    fc.record({
      unit: fc.constant('year'),
      startMonth: fc.integer({ min: 1, max: 12 }),
      startDay: fc.integer({ min: 1, max: 31 }),
      from: day,
    }),
    fc.record({
      unit: fc.constant('month'),
      startDay: fc.integer({ min: 1, max: 31 }),
      endDay: fc.option(fc.nat(31), { nil: undefined }),
      from: day,
    }),
  );

  const property = fc.property(setting, day, (one, start) => {
    const settings = periodSettings.parse([one]);
    const periods = periodsFrom(settings, start).take(5).toArray();
    expect(periods[0].first <= start && start <= periods[0].last).toBe(true);
    for (const [index, period] of periods.entries()) {
      expect([periodOf(settings, period.first), periodOf(settings, period.last)]).toEqual([period, period]);
      if (index > 0) expect(period.first).toBe(addDays(periods[index - 1].last, 1));
    }
  });
  fc.assert(property, { seed: 20260105, numRuns: 150 });
});
