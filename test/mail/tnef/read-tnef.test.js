import fc from 'fast-check';
import { BadTnef, readTnef } from '../../../src/mail/tnef/read-tnef.ts';
import { propertyList, storedRtf, tnef, uint } from '../../support/outlook.js';

const NEW_FILE = [0x9002, Buffer.alloc(14)];
const withRtf = (body) => tnef([0x9003, propertyList({ 0x10090102: body })]);
const embedding = (inner) => {
  const object = Buffer.concat([Buffer.from('0703020000000000c000000000000046', 'hex'), inner]);
  return tnef(NEW_FILE, [0x9005, propertyList({ 0x3701000d: object })]);
};
// Two references: the preloaded `{\rtf1`, and a run that overlaps itself.
const compressed = Buffer.concat([
  uint(20),
  uint(12),
  Buffer.from('LZFu\0\0\0\0\x09\0\x04 z\x0d\x61}', 'latin1'),
]);
const whole = tnef(
  [0x9007, uint(1251)],
  [0x800c, Buffer.from([0xc4, 0xe0, 0])],
  [0x9003, propertyList({ 0x3fde0003: 65001, 0x10130102: Buffer.from('<p>Да</p>') })],
  NEW_FILE,
  [0x800f, Buffer.from('picture')],
  [0x8010, Buffer.from('SHORT~1.PNG\0')],
  [0x9005, propertyList({ 0x3707001f: 'Снимок экрана.png', 0x3712001f: 'one@acme.example' })],
);

test('reads bodies in their code pages, and files by their long names', () => {
  expect(readTnef(Buffer.concat([whole, Buffer.from('\r\n')]))).toEqual({
    text: 'Да',
    html: '<p>Да</p>',
    files: [
      {
        name: 'Снимок экрана.png',
        type: 'image/png',
        content: Buffer.from('picture'),
        contentId: 'one@acme.example',
      },
    ],
  });
});

test('expands compressed RTF', () => {
  expect(readTnef(withRtf(compressed)).text).toBe('zzzz');
});

test('reads RTF as text, each font in its charset', () => {
  const rtf = String.raw`{\rtf1{\fonttbl{\f1\fcharset128 Gothic;}}{\*\generator X}caf\'e9\par {\f1\'93\'fa}\u8364?\{}`;
  expect(readTnef(withRtf(storedRtf(rtf))).text).toBe('café\n日€{');
});

test('takes HTML out of its RTF wrapping', () => {
  const rtf = String.raw`{\rtf1\fromhtml1{\*\htmltag64 <p>}\htmlrtf {\b x\htmlrtf0 Hi\htmlrtf }\htmlrtf0{\*\htmltag72 </p>}}`;
  expect(readTnef(withRtf(storedRtf(rtf)))).toMatchObject({ text: null, html: '<p>Hi</p>' });
});

test('an embedded mail becomes a mail file', () => {
  const [file] = readTnef(embedding(tnef([0x8004, Buffer.from('Printer\0')]))).files;
  expect(file).toMatchObject({ name: 'Printer.eml', type: 'message/rfc822' });
  expect(file.content.toString()).toMatch(/^Subject: Printer\r\n/);
});

test.each([
  ['cut short', whole.subarray(0, -5)],
  ['checksum', Buffer.from(whole.toString('latin1').replace('picture', 'pictura'), 'latin1')],
  ['RTF body', withRtf(Buffer.concat([uint(20), uint(2 ** 31), compressed.subarray(8)]))],
  ['nested too deeply', Array.from({ length: 20 }).reduce(embedding, whole)],
])('refuses a damaged file: %s', (cause, bytes) => {
  expect(() => readTnef(bytes)).toThrow(cause);
});

test('any bytes give a result or BadTnef', () => {
  const bytes = fc.uint8Array({ maxLength: 200 }).map((array) => Buffer.from(array));
  const mutated = (valid) =>
    fc.array(fc.tuple(fc.nat(valid.length - 1), fc.nat(255)), { maxLength: 4 }).map((changes) => {
      const copy = Buffer.from(valid);
      for (const [at, byte] of changes) copy[at] = byte;
      return copy;
    });
  const files = fc.oneof(
    bytes,
    mutated(embedding(whole)),
    // These have sound checksums, and so reach the inner readers.
    mutated(propertyList({ 0x3fde0003: 932, 0x1000001f: 'Hi' })).map((list) => tnef([0x9003, list])),
    mutated(compressed).map(withRtf),
  );
  const outcomeOf = (file) => {
    try {
      return Array.isArray(readTnef(file).files);
    } catch (error) {
      return error instanceof BadTnef && !/RangeError|TypeError/.test(error.cause.name);
    }
  };
  fc.assert(fc.property(files, outcomeOf), { seed: 7, numRuns: 2000 });
});
