import { tmpdir } from 'node:os';
import { decodeText, readTextFile } from '../../src/platform/text-file.ts';

const TEXT = 'name\nZoë\n';
const utf16 = (text) => Buffer.from(text, 'utf16le');

test.each([
  ['UTF-8 with a mark', Buffer.from(`\uFEFF${TEXT}`)],
  ['UTF-16 with a mark', utf16(`\uFEFF${TEXT}`)],
  ['UTF-16 without one', utf16(TEXT)],
  ['big-endian UTF-16', utf16(`\uFEFF${TEXT}`).swap16()],
  ['CRLF', Buffer.from(TEXT.replaceAll('\n', '\r\n'))],
  ['CR', Buffer.from(TEXT.replaceAll('\n', '\r'))],
])('reads %s', (_, bytes) => {
  expect(decodeText(bytes, 'a.csv')).toBe(TEXT);
});

test('refuses to guess a code page, and names the line', () => {
  expect(() => decodeText(Buffer.from(TEXT, 'latin1'), 'a.csv')).toThrow(
    /^a\.csv:2: .*Save the file as UTF-8/,
  );
});

test('keeps a replacement sign that an export already had', () => {
  expect(decodeText(Buffer.from('Zo\uFFFD'), 'a.csv')).toBe('Zo\uFFFD');
});

test('says so when given a folder', async () => {
  await expect(readTextFile(tmpdir())).rejects.toThrow('This is a folder');
});
