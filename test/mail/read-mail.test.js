import fc from 'fast-check';
import { MailTooLarge } from '../../src/mail/limits.ts';
import { readMail } from '../../src/mail/read-mail.ts';
import { html, mail, multipart, part, plain } from './mime.js';

const read = (content) => readMail(mail([], content));

describe('the body', () => {
  test.each([
    ['plain text beside its HTML', multipart('alternative', [plain('One'), html('<p>Other</p>')]), 'One'],
    ['HTML beside blank text', multipart('alternative', [plain(' '), html('<p>Other</p>')]), 'Other'],
    ['HTML and text in a row', multipart('mixed', [html('<p>One</p>'), plain('Two')]), 'One\nTwo'],
    ['parts that never come', part(['Content-Type: multipart/mixed; boundary=x'], 'Help'), 'Help'],
    ['a NUL and line ends', plain('a\0b\r\nc\rd'), 'ab\nc\nd'],
    ['lines', html('<div><br></div><div>#t=1&nbsp;#s=x</div><div>next</div>'), '#t=1 #s=x\nnext'],
    ['a long line', html(`<p>${'word '.repeat(40)}end</p>`), `${'word '.repeat(40)}end`],
    ['a quote', html('<div>New</div><blockquote>Old<br>text</blockquote>'), 'New\n\n> Old\n> text'],
    [
      'a table',
      html('<table><tr><th>Host</th><td>db1</td></tr><tr><td>Up</td></tr></table>'),
      'Host db1\nUp',
    ],
    ['a link', html('<a href="https://acme.example/a">Log</a>'), 'Log <https://acme.example/a>'],
    ['a head', html('<head><title>T</title><style>p{}</style></head><body>In</body>'), 'In'],
    ['deep HTML', html(`${'<div>'.repeat(20_000)}Deep &amp; <b>safe</b>`), 'Deep & safe'],
    [
      'a token with a link in it',
      html(
        '&lt;Autotask&gt;&lt;ID name="<a href="https://scan.example/1">a.example</a>"/&gt;&lt;/Autotask&gt;',
      ),
      '<Autotask><ID name="a.example"/></Autotask>',
    ],
  ])('%s', async (_, content, text) => {
    expect((await read(content)).text).toBe(text);
  });

  test('text without headers is kept', async () => {
    expect((await readMail(Buffer.from('Just a note\nof two lines'))).text).toBe('Just a note\nof two lines');
  });
});

describe('attachments', () => {
  const picture = (...headers) =>
    part(['Content-Type: image/png', 'Content-Transfer-Encoding: base64', ...headers], 'AQID');

  test('only a picture that the HTML shows is inline', async () => {
    const photo = picture('Content-ID: <photo>', 'Content-Disposition: inline; filename=photo.png');
    const email = await read(
      multipart('related', [html('<img src="cid:logo%40a">'), picture('Content-ID: <logo@a>'), photo]),
    );
    expect(email.attachments).toMatchObject([
      { name: 'attachment-1.png', type: 'image/png', size: 3, inline: true, content: Buffer.from([1, 2, 3]) },
      { name: 'photo.png', inline: false },
    ]);
  });

  test.each([
    ['..%2F..%5Cnotes.txt', /^notes\.txt$/],
    ['a%00%0A%E2%80%AEb.txt', /^a ?b\.txt$/],
    ['..', /^attachment-1\.png$/],
    [`${'n'.repeat(400)}.exe`, /^.{251}\.exe$/],
  ])('name %# is made safe', async (name, safe) => {
    const email = await read(picture(`Content-Disposition: attachment; filename*=utf-8''${name}`));
    expect(email.attachments[0].name).toMatch(safe);
  });
});

describe('limits', () => {
  const wide = (parts) => multipart('mixed', Array(parts).fill(plain('x')));
  const deep = (levels) => (levels === 0 ? plain('x') : multipart('mixed', [deep(levels - 1)]));

  test('1,000 parts', async () => {
    expect((await read(wide(1000))).text).toHaveLength(1999);
    await expect(read(wide(1001))).rejects.toThrow(MailTooLarge);
  });

  test('50 levels', async () => {
    expect((await read(deep(50))).text).toBe('x');
    await expect(read(deep(51))).rejects.toThrow(/50 levels/);
  });
});

test('a damaged mail still gives an Email that can be stored', async () => {
  const file = part(
    ['Content-Type: application/pdf; name=a.pdf', 'Content-Transfer-Encoding: base64'],
    'AQID',
  );
  const whole = mail(
    ['Subject: =?utf-8?b?w6k=?='],
    multipart('mixed', [plain('Hi'), html('<p>Hi</p>'), file]),
  );
  const place = fc.nat(whole.length);
  const storable = fc.asyncProperty(place, place, fc.uint8Array(), async (from, to, bytes) => {
    const email = await readMail(Buffer.concat([whole.subarray(0, from), bytes, whole.subarray(to)]));
    const strings = JSON.stringify({ ...email, headers: [...email.headers] });
    expect(strings).not.toMatch(/\\u0000|\\ud[89a-f]/);
  });
  await fc.assert(storable, { seed: 1, numRuns: 300 });
});
