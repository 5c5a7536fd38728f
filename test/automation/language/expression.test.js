import { compileExpression } from '../../../src/automation/language/expression.ts';

const scope = {
  email: {
    subject: 'Disk FULL on nas-2',
    to: [{ address: 'ops@fjord.example', display: 'Ops' }],
    headers: { 'x-priority': '1' },
  },
  custom: { zero: 0, ten: '10', tags: ['red', 'Green'], none: [], said: 'a "b"', yes: true },
  'connectwise-psa': { ticket: { id: 4 } },
};
const holds = (source) => compileExpression(source)(scope);

test.each([
  ['', true],
  ['custom.zero == "0"', true],
  ['custom.zero != "0"', false],
  ['custom.zero === "0"', false],
  ['custom.zero !== "0"', true],
  ['custom.zero == ""', false],
  ['"007" == "7"', false],
  ['custom.ten > "9"', true],
  ['custom.ten < 10', false],
  ['custom.ten <= 10 & custom.ten >= -1.5', true],
  ['"2031-01-09" < "2031-02-01"', true],
  ['custom.missing < 1 | custom.missing >= 1', false],
  ['custom.missing.deeper == null', true],
  ['custom.zero == null', false],
  ['custom.yes == true', true],
  ['custom.none', false],
  ['email.subject contains "full"', true],
  ['email.subject contains custom.missing', false],
  ['custom.tags contains "green"', true],
  ['custom.tags contains "re"', false],
  ['email.to contains "@fjord.example"', true],
  ['email.to contains "display"', false],
  ['email.subject begins with "disk" and email.subject starts_with "D"', true],
  ['email.subject ends with "NAS-2"', true],
  ['email.subject endswith "nas"', false],
  [String.raw`email.subject matches "/full on \w+-\d$/i"`, true],
  ['email.subject matches "/full/"', false],
  [String.raw`custom.said == "a \"b\"" && custom.said matches "/\"b\"/"`, true],
  ['not(custom.zero == 0)', false],
  ['not custom.zero == 1', true],
  ['!custom.zero', true],
  ['true ^ true', false],
  ['true xor false', true],
  ['true | false & false', true],
  ['(true or false) & false', false],
  ["email.to.[0].display == 'Ops' & email.to[0].display == email.to.0.display", true],
  ['email.to.length == 1', true],
  ['email.headers.X-Priority == 1', true],
  ['connectwise-psa.ticket.id == 4', true],
  ['custom.constructor | custom.__proto__ | custom.tags.map | email.subject.constructor', false],
])('%s is %s', (source, expected) => expect(holds(source)).toBe(expected));

test.each([
  ['emial.subject', 'Did you mean "email"?'],
  ['email.subjet', 'Did you mean "subject"?'],
  ['email.from.adress', 'Did you mean "address"?'],
  ['email.to.address', 'email.to.[0].address'],
  ['{{email.subject}} == "a"', 'no braces'],
  ['email.subject = "a"', 'but found ='],
  ['email.subject == "a', 'straight quotes'],
  ['(true', 'a closing bracket'],
  ['true &', 'the expression ends'],
  ['email.subject matches "down"', 'between slashes'],
  ['process.exit()', 'no namespace "process"'],
])('%s is a mistake', (source, message) => expect(() => compileExpression(source)).toThrow(message));

test('brackets cannot overflow the stack', () => {
  expect(() => compileExpression('('.repeat(1999))).toThrow('at most 50 deep');
});
