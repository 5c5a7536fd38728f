import { decodeText } from '../../../src/mail/decode/charset.ts';
import { htmlToText } from '../../../src/mail/html/html-to-text.ts';
import { readMail } from '../../../src/mail/read-mail.ts';
import { mail, part } from '../mime.js';

test('UTF-8 may hold stray Windows-1252 bytes', () => {
  const bytes = Buffer.concat([Buffer.from('Zoë: '), Buffer.from('it\x92s the caf\xe9 at \x805', 'latin1')]);
  expect(decodeText(bytes, 'utf-8')).toBe('Zoë: it’s the café at €5');
});

test('text/enriched loses its commands', async () => {
  const body = '<color><param>red</param>Disk</color>\r\n<< 5%\r\n\r\n<nofill>a\r\nb</nofill>';
  const { text } = await readMail(mail([], part(['Content-Type: text/enriched'], body)));
  expect(text).toBe('Disk < 5%\na\nb');
});

test.each([
  ['.a { display: none !important }', 'One'],
  ['<!-- /* preview */ p.b, div.a { visibility: hidden } -->', 'One'],
  ['span.a, .b .a { display: none }', 'One\nTwo'],
  ['@media print { .a { display: none } }', 'One\nTwo'],
  ['.a { display: none } @media (max-width: 600px) { .a { display: block } }', 'One\nTwo'],
])('the stylesheet %s leaves %j', (css, text) => {
  expect(htmlToText(`<style>${css}</style><div>One</div><div class="x a">Two</div>`)).toBe(text);
});
