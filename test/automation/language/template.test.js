import { compileText, compileValue } from '../../../src/automation/language/template.ts';

const { raw } = String;
const render = (source, x, place = 'plain') =>
  compileText(source, place)({ custom: { x }, secrets: { hook: 'https://chat.example/a?b' } });

describe('helpers', () => {
  test.each([
    ['after_string', '"="', 'a=b=c', 'b=c'],
    ['after_string', '"=" flags="r"', 'a=b=c', 'c'],
    ['after_string', '"KEY"', 'key 1', ''],
    ['after_string', '"KEY ($):" flags="it"', 'İİ key ($): 1 ', '1'],
    ['after_string', '"A:" flags="tn"', 'A: 1\r\nB: 2', '1'],
    ['after_string', '"A:" flags="tn"', 'A:\nB: 2', ''],
    ['before_string', '"="', 'a=b=c', 'a'],
    ['before_string', '"=" flags="r"', 'a=b=c', 'a=b'],
    ['before_string', '"?"', 'abc', ''],
    ['before_string', '" is down" flags="n"', 'Hi\nnas is down', 'nas'],
    ['between_strings', '"(" ")"', ') (a) (b) (', 'a'],
    ['between_strings', '"(" ")" flags="r"', ') (a) (b) (', 'b'],
    ['between_strings', '"(" ")" flags="x"', ') (a) (b) (', 'a) (b'],
    ['between_strings', '"|" "|" flags="r"', '|a|b|', 'b'],
    ['between_strings', '"(" ")"', '(a', ''],
    ['regex', raw`"/\d+/"`, 'a12 b34', '12'],
    ['regex', raw`"/ \w+/" flags="rt"`, 'a b c', 'c'],
    ['after_regex', raw`"/\d+/"`, 'a12b3c', 'b3c'],
    ['before_regex', raw`"/\d+/" flags="r"`, 'a12b3c', 'a12b'],
    ['before_regex', raw`"/\d/"`, 'abc', ''],
    ['between_regexs', raw`"/\d/" "/\d/" flags="x"`, '1a2b3', 'a2b'],
    ['lines', '"4,1-2,9"', 'a\nb\nc\nd', 'd\na\nb'],
    ['before_line', '3', 'a\nb\nc', 'a\nb'],
    ['before_line', '9', 'a\nb', 'a\nb'],
    ['after_line', '1', 'a\nb\nc', 'b\nc'],
    ['after_line', '9', 'a\nb', ''],
    ['uppercase', '', 'é', 'É'],
    ['lowercase', '', 'É', 'é'],
    ['trim', '', ' a\n', 'a'],
    ['default', '"none"', '', 'none'],
    ['default', '"none"', 0, '0'],
    ['implode', '', [1, 2], '1, 2'],
    ['implode', 'glue=";" property_name="a.b"', [{ a: { b: 1 } }, { a: { b: 2 } }], '1;2'],
    ['json', '', '{"a": "b\\"}\n', raw`{\"a\": \"b\\\"}\n`],
    ['html_encode', '', '<i>R&D</i>', '&lt;i&gt;R&amp;D&lt;/i&gt;'],
    ['html_decode', '', '<b>&lt;i&gt;&eacute;', '<b><i>é'],
    ['html_strip', '', '<style>p{}</style><p>R&amp;<b>D</b></p>', 'R&D'],
    ['base64_encode', '', 'né', 'bsOp'],
    ['base64_decode', '', 'bsOp', 'né'],
    ['url_encode', '', '{"a": 1}', '%7B%22a%22%3A+1%7D'],
    ['url_decode', '', '%7B+100%', '{ 100%'],
  ])('%s %s of %j is %j', (helper, more, given, expected) => {
    expect(render(`{{${helper} custom.x ${more}}}`, given)).toBe(expected);
  });
});

test.each([
  ['{{uppercase (trim custom.x)}}', ' a ', 'A'],
  ['{{custom.x}}', '{{secrets.hook}}', '{{secrets.hook}}'],
  ['{{custom.x}}', { a: [1] }, '{"a":[1]}'],
  ['{{#if custom.x}}a{{else if custom.y}}b{{else}}c{{/if}}', [], 'c'],
  ['{{#each custom.x}}{{@index}}{{this}}{{#unless @last}},{{/unless}}{{/each}}', ['a', 'b'], '0a,1b'],
  ['{{#each custom.x}}{{@key}}={{this.email}}{{/each}}', { k: { email: 'e' } }, 'k=e'],
  ['{{#with custom.x}}{{#each all}}{{../n}}{{n}}{{/each}}{{/with}}', { n: 'o', all: [{ n: 'i' }] }, 'oi'],
  ['{{custom.__proto__}}{{custom.x.constructor.name}}{{custom.x.map}}', [1], ''],
  ['{{#each custom.x}}{{constructor}}{{/each}}{{implode custom.x property_name="__proto__"}}', [{}], ''],
])('%s of %j gives %j', (source, given, expected) => expect(render(source, given)).toBe(expected));

test('a lone value keeps its type', () => {
  expect(compileValue('{{custom.x}}')({ custom: { x: [1] } })).toEqual([1]);
  expect(compileValue('{{custom.x}} ')({ custom: { x: [1] } })).toBe('[1] ');
});

describe('escaping', () => {
  test.each([
    ['html', '<b>{{custom.x}}</b>', `<a "'>`, '<b>&lt;a &quot;&#x27;&gt;</b>'],
    ['html', '{{html_encode custom.x}} {{{custom.x}}}', '<', '&lt; <'],
    ['html', '{{html_decode custom.x}}', '&lt;', '&lt;'],
    ['json', '"{{custom.x}}" "{{json custom.x}}"', '"\n', raw`"\"\n" "\"\n"`],
    ['url', '/a/{{custom.x}}', '../b?c&d e', '/a/..%2Fb%3Fc%26d%20e'],
    ['url', '/a?b={{custom.x}}', '..', '/a?b=..'],
    ['url', '{{secrets.hook}}={{custom.x}}', '/', 'https://chat.example/a?b=%2F'],
    ['header', '{{custom.x}}|{{{custom.x}}}', 'a\r\nBcc: b', 'a Bcc: b|a Bcc: b'],
    ['chat', '{{custom.x}}', '<!channel>', '&lt;!channel&gt;'],
  ])('in %s: %s', (place, source, given, expected) => expect(render(source, given, place)).toBe(expected));

  test('a value cannot climb out of a path', () => {
    expect(() => render('https://a.example/b/{{custom.x}}/c', '..', 'url')).toThrow('may not be');
  });
});

describe('date', () => {
  const date = (x, options = '') =>
    compileText(
      `{{date custom.x ${options}}}`,
      'plain',
    )({ custom: { x }, meta: { timezone: 'Europe/Oslo' } });

  test.each([
    ['2031-03-04', '', '2031-03-04 00:00:00'],
    ['2031-03-04T10:00:00Z', '', '2031-03-04 11:00:00'],
    ['Tue, 4 Mar 2031 10:00:00 -0500 (EST)', '', '2031-03-04 16:00:00'],
    ['March 4, 2031 10:00 PM +0200', '', '2031-03-04 21:00:00'],
    ['3/4/2031 1:05 PM', '', '2031-03-04 13:05:00'],
    ['4-Mar-2031', '', '2031-03-04 00:00:00'],
    [1_000_000_000, 'to_tz="UTC"', '2001-09-09 01:46:40'],
    [1_000_000_000_000, 'to_format="U"', '1000000000'],
    ['2031-03-04', 'add="3 weeks 2 hours" subtract="1 day, 30 minutes"', '2031-03-24 01:30:00'],
    ['2031-01-31', 'add="1 month"', '2031-02-28 00:00:00'],
    ['2031-03-29 12:00', 'add="1 day" to_format="c"', '2031-03-30T12:00:00+02:00'],
    ['2031-03-04 09:00', 'from_tz="Asia/Tokyo" to_tz="UTC" to_format="r"', 'Tue, 04 Mar 2031 00:00:00 +0000'],
    ['04.03.99 1:05 pm', 'from_format="d.m.y g:i a"', '1999-03-04 13:05:00'],
    ['2031-03-22', raw`to_format="l jS \o\f F, W"`, 'Saturday 22nd of March, 12'],
    [null, '', ''],
  ])('%j %s is %j', (given, options, expected) => expect(date(given, options)).toBe(expected));

  test.each([
    ['now', '2031-03-04 11:00:00'],
    ['tomorrow noon', '2031-03-05 12:00:00'],
    ['next tuesday at 9am', '2031-03-11 09:00:00'],
    ['last Friday', '2031-02-28 00:00:00'],
    ['1 week 2 days ago', '2031-02-23 11:00:00'],
    ['+1440 minutes', '2031-03-05 11:00:00'],
  ])('%s is %s', (phrase, expected) => {
    const { now } = Date;
    Date.now = () => Date.UTC(2031, 2, 4, 10);
    try {
      expect(date(phrase)).toBe(expected);
    } finally {
      Date.now = now;
    }
  });

  test.each([
    'Room 1204',
    '2031-02-30T00:00:00Z',
    '04.03.2031',
    '2/30/2031',
    'Feb 31, 2031',
    `${'1day '.repeat(39)}x`,
  ])('%s is refused', (given) => expect(() => date(given)).toThrow(/not a date|cannot read/));
});

test.each([
  ['{{custom.x', 'not valid'],
  ['{{upercase custom.x}}', 'Did you mean "uppercase"?'],
  ['{{constructor custom.x}}', 'no helper'],
  ['{{after_string custom.x}}', 'takes: value, delimiter'],
  ['{{after_string custom.x ""}}', 'may not be empty'],
  ['{{after_string custom.x "a" flags="q"}}', 'The flags are'],
  ['{{regex custom.x "/(/"}}', 'not valid'],
  ['{{lines custom.x "5-3"}}', 'not a range'],
  ['{{after_line custom.x "two"}}', 'not a line number'],
  ['{{date custom.x add="3 wekes"}}', 'not a length of time'],
  ['{{date to_tz="Mars/Base"}}', 'Mars/Base'],
  ['{{date "someday"}}', 'not a date'],
  ['{{date format="Y"}}', 'no option of date'],
  ['{{#each custom.x}}{{@indx}}{{/each}}', 'Did you mean "index"?'],
  ['{{> other}}', 'Partials'],
])('%s is a mistake at load', (source, message) =>
  expect(() => compileText(source, 'plain')).toThrow(message),
);
