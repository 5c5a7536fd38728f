import fc from 'fast-check';
import iconv from 'iconv-lite';
import { MailTooLarge } from '../../../src/mail/limits.ts';
import { readMail } from '../../../src/mail/read-mail.ts';
import { html, multipart, part, plain } from '../mime.js';

/** Fixtures are strings of bytes. */
const bytesOf = (content) => Buffer.from(`From: dana@acme.example\r\n${content}`, 'latin1');
const read = (content) => readMail(bytesOf(content));
const encoded = (text, charset) => iconv.encode(text, charset).toString('latin1');
const base64 = (text) => Buffer.from(text, 'latin1').toString('base64');
const typed = (type, body, encoding = '8bit') =>
  part([`Content-Type: ${type}`, `Content-Transfer-Encoding: ${encoding}`], body);
const namesOf = ({ attachments }) => attachments.map(({ name }) => name);

const RUSSIAN = 'Принтер на втором этаже не печатает, помогите нам пожалуйста';
const ber = (tag, ...content) => `${tag}${String.fromCharCode(content.join('').length)}${content.join('')}`;
const open = (tag, ...content) => `${tag}\x80${content.join('')}\0\0`;
const oid = (last) => ber('\x06', `\x2a\x86\x48\x86\xf7\x0d\x01\x07${last}`);
const pkcs7 = (data) => typed('application/pkcs7-mime; name=smime.p7m', base64(data), 'base64');
const signedData = (wrap, octets) =>
  pkcs7(
    wrap(
      '0',
      oid('\x02'),
      wrap('\xa0', wrap('0', ber('\x02', '\x01'), ber('1'), wrap('0', oid('\x01'), wrap('\xa0', octets)))),
    ),
  );

const BODIES = [
  ['UTF-8 called Latin-1', typed('text/plain; charset=iso-8859-1', encoded('Grüße', 'utf8')), 'Grüße'],
  ['Windows-1252 called UTF-8', plain(encoded('Grüße, 5 €', 'cp1252')), 'Grüße, 5 €'],
  ['no charset', typed('text/plain', encoded(RUSSIAN, 'cp1251')), RUSSIAN],
  ['an alias', typed('text/plain; charset=ks_c_5601-1987', encoded('프린터', 'cp949')), '프린터'],
  ['an unknown charset', typed('text/plain; charset=default', 'caf\xe9'), 'café'],
  ['unlabelled JIS', typed('text/plain', '\x1b$B$"$$\x1b(B'), 'あい'],
  ['UTF-7', typed('text/plain; charset=unicode-1-1-utf-7', 'caf+AOk-'), 'café'],
  ['a charset in the HTML', typed('text/html', `<meta charset=koi8-r>${encoded('Да', 'koi8-r')}`), 'Да'],
  ['a misspelt encoding', typed('text/plain', 'a=3Db=\r\nc', '"Quoted Printable";'), 'a=bc'],
  ['plain text called base64', typed('text/plain', 'The VPN is down.', 'base64'), 'The VPN is down.'],
  [
    'a footer below base64',
    typed('text/plain', `${base64('Help')}\r\n-- \r\nList`, 'base64'),
    'Help\n-- \nList',
  ],
  ['a wrong boundary', typed('multipart/mixed; boundary=a', `--b\r\n${plain('Help')}\r\n--b--`), 'Help'],
  ['no closing boundary', typed('multipart/mixed boundary=a', `--a \r\n${plain('Help')}`), 'Help'],
  ['a part without headers', multipart('mixed', ['Help me']), 'Help me'],
  ['no empty line after the headers', 'Subject: Hi\r\nHelp me\r\n\r\nDana', 'Help me\n\nDana'],
  [
    'flowed text',
    typed('text/plain; format=flowed', '> a \r\n> b \r\nc \r\nd\r\n-- \r\ne'),
    '> a b \nc d\n-- \ne',
  ],
  ['flowed with DelSp', typed('text/plain; format=flowed; delsp=yes', 'prin \r\nter'), 'printer'],
  ['hidden HTML', html('<p style="DISPLAY: none !important">No</p><p>Yes<b hidden>No</b></p>'), 'Yes'],
  ['columns', html('<table><tr><td>db 1</td> <td>C:</td><td>9 GB</td></tr></table>'), 'db 1\tC:\t9 GB'],
  ['uuencode that claims too much', plain('begin 644 a\nM\nend'), 'begin 644 a\nM\nend'],
  ['a list', html('<ul><li>One</li><li>Two</li></ul>'), '- One\n- Two'],
  [
    'a detached signature',
    multipart('signed', [plain('Help'), typed('application/pgp-signature', 'x')]),
    'Help',
  ],
  ['opaque S/MIME', signedData(ber, ber('\x04', plain('Help'))), 'Help'],
  ['streamed S/MIME', signedData(open, open('\x24', ber('\x04', plain('He')), ber('\x04', 'lp'))), 'Help'],
  [
    'inline PGP',
    plain(
      '-----BEGIN PGP SIGNED MESSAGE-----\nHash: SHA256\n\nHelp\n- - now\n-----BEGIN PGP SIGNATURE-----\n\nAQID\n-----END PGP SIGNATURE-----',
    ),
    'Help\n- now',
  ],
];

test.each(BODIES)('body: %s', async (_, content, text) => {
  expect(await read(content)).toMatchObject({ text, attachments: [] });
});

test.each([
  ['a character split between words', '=?utf-8?q?caf=C3?= =?UTF-8?b?qQ==?=', 'café'],
  ['a wrong charset', 'Re: =?utf-8?Q?caf=E9 noir?= now', 'Re: café noir now'],
  ['raw bytes in the charset of the body', encoded('Сбой', 'koi8-r'), 'Сбой'],
])('subject: %s', async (_, header, subject) => {
  expect((await read(`Subject: ${header}\r\n${typed('text/plain; charset=koi8-r', 'x')}`)).subject).toBe(
    subject,
  );
});

test.each([
  [`; name*1*=%A9.pdf; name*0*=utf-8'fr'caf%C3`, 'café.pdf'],
  [`; name*="iso-8859-1''caf%E9.pdf"; name=cafe.pdf`, 'café.pdf'],
  ['; name*0="=?utf-8?q?caf=C3"; name*1="=A9.pdf?="', 'café.pdf'],
  ['; name==?utf-8?b?Y2Fmw6kucGRm?=', 'café.pdf'],
  ['; name="caf\xe9.pdf', 'café.pdf'],
  [' name=Plan (new) 2.pdf; size=1', 'Plan (new) 2.pdf'],
  ['; name="The "new" plan.pdf"', 'The "new" plan.pdf'],
  ['; name="C:\\Plans\\a;b.pdf"', 'a;b.pdf'],
])('file name in %s', async (parameters, name) => {
  expect(namesOf(await read(typed(`application/pdf${parameters}`, 'x')))).toEqual([name]);
});

test('uuencoded files, in the text and as a part', async () => {
  const block = 'begin 644 cat.txt\r\n#0V%T\r\n`\r\nend';
  const email = await read(
    multipart('mixed', [plain(`See\r\n${block}`), typed('image/png; name=a.png', block, 'x-uuencode')]),
  );
  expect(email.text).toBe('See');
  expect(email.attachments.map(({ name, content }) => `${name} ${content}`)).toEqual([
    'a.png Cat',
    'cat.txt Cat',
  ]);
});

describe('winmail.dat', () => {
  const attribute = (level, id, text) => {
    const bytes = Buffer.from(`${level}${'\0'.repeat(8)}${text}\0\0`, 'latin1');
    bytes.writeUInt32LE(id, 1);
    bytes.writeUInt32LE(text.length, 5);
    bytes.writeUInt16LE(
      Buffer.from(text).reduce((sum, byte) => sum + byte, 0),
      bytes.length - 2,
    );
    return bytes.toString('latin1');
  };
  const winmail = (data) => typed('application/ms-tnef; name=winmail.dat', base64(data), 'base64');
  const sound = winmail(
    `\x78\x9f\x3e\x22\0\0${attribute('\x01', 0x800c, 'Inside')}${attribute('\x02', 0x8010, 'a.txt')}${attribute('\x02', 0x800f, 'x')}`,
  );

  test.each([
    ['gives its body and files', sound, 'Inside', 'a.txt'],
    ["gives way to the mail's own text", multipart('mixed', [plain('Own'), sound]), 'Own', 'a.txt'],
    ['stays if it is damaged', winmail('damaged'), '', 'winmail.dat'],
  ])('%s', async (_, content, text, name) => {
    expect(await read(content)).toMatchObject({ text, attachments: [{ name }] });
  });
});

test.each([
  ['S/MIME', pkcs7(ber('0', oid('\x03')))],
  [
    'PGP/MIME',
    multipart('encrypted', [
      typed('application/pgp-encrypted', 'Version: 1'),
      typed('application/octet-stream; name=encrypted.asc', 'x'),
    ]),
  ],
  ['inline PGP', plain('-----BEGIN PGP MESSAGE-----\n\nAQID\n-----END PGP MESSAGE-----')],
])('mail encrypted with %s says so, and is attached', async (_, content) => {
  expect(await read(content)).toMatchObject({
    reply: expect.stringMatching(/^This mail is encrypted.*key\.$/),
    forwardedFrom: null,
    attachments: [{ name: 'encrypted-mail.eml', content: bytesOf(content) }],
  });
});

test('mails attached within mails stay one file, however deep', async () => {
  const inner = `${'From: a@acme.example\r\nContent-Type: message/rfc822\r\n\r\n'.repeat(5000)}Deep`;
  const { attachments } = await read(multipart('mixed', [plain('See'), typed('message/rfc822', inner)]));
  expect(attachments).toMatchObject([{ name: 'attachment-1.eml', size: inner.length }]);
});

test('a wrong boundary does not get round the limit on parts', async () => {
  const content = typed('multipart/mixed; boundary=a', `--b\r\n${plain('x')}\r\n`.repeat(1001));
  await expect(read(content)).rejects.toThrow(MailTooLarge);
});

test('any bytes, and any damage to a mail, give an Email that can be stored', async () => {
  const noise = fc.oneof(
    fc.uint8Array(),
    fc.constantFrom('\r\n', '\0', '--', '"', '=?utf-16?b?ANg?=', '&#xd800;').map(Buffer.from),
  );
  const damaged = fc
    .tuple(
      fc.subarray(
        BODIES.map(([, content]) => content),
        { maxLength: 3 },
      ),
      fc.nat(),
      fc.nat(20),
      noise,
    )
    .map(([parts, place, cut, bytes]) => {
      const whole = bytesOf(multipart('mixed', parts));
      const at = place % whole.length;
      return Buffer.concat([whole.subarray(0, at), bytes, whole.subarray(at + cut)]);
    });
  const anyBytes = fc.uint8Array({ size: 'medium' }).map((bytes) => Buffer.from(bytes));
  const isStorable = fc.asyncProperty(fc.oneof(anyBytes, damaged, damaged), async (raw) => {
    const email = await readMail(raw);
    expect(JSON.stringify({ ...email, headers: [...email.headers] })).not.toMatch(/\\u0000|\\ud[89a-f]/);
  });
  await fc.assert(isStorable, { seed: 3, numRuns: 600 });
}, 30_000);
