import { layOutTable } from '../../src/cli/table.ts';

const row = {
  id: 7,
  file: '/srv/mail/archive/2026/january/printer.eml',
  subject: 'The printer at the\nfront desk jams again',
  number: 'T20260105.0001',
  company: 'Harbor Dental',
  hours: null,
};

test('with room, only empty columns are left out', () => {
  expect(layOutTable([row], Infinity)).toEqual([
    'ID  FILE                                        SUBJECT                                   NUMBER          COMPANY',
    '7   /srv/mail/archive/2026/january/printer.eml  The printer at the front desk jams again  T20260105.0001  Harbor Dental',
  ]);
});

test('on a narrow terminal it cuts text, keeps file names and numbers, and then leaves out columns', () => {
  expect(layOutTable([row], 75)[1]).toBe(
    '7   …anuary/printer.eml  The printer at the…  T20260105.0001  Harbor Dental',
  );
  expect(layOutTable([row], 60)[1]).toBe('7   …anuary/printer.eml  The printer at the…  T20260105.0001');
});
