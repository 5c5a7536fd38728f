import fc from 'fast-check';
import { simpleParser } from 'mailparser';
import { msgToMime } from '../../src/mail/files/msg.ts';
import { msg, storedRtf } from '../support/outlook.js';

const sent = msg({
  0x0037001f: 'Drucker läuft nicht',
  0x0c1a001f: 'Dana Müller',
  0x0c1f001f: '/O=ACME/CN=DANA',
  0x5d01001f: 'dana@acme.example',
  0x10090102: storedRtf(String.raw`{\rtf1 Paper jam}`),
  recip: [{ 0x0c150003: 2, 0x3001001f: 'Desk, Help', 0x39fe001f: 'help@msp.example' }],
  attach: [
    { 0x3707001f: 'Größe.pdf', 0x37010102: Buffer.alloc(5000, 13) },
    { 0x3701000d: { 0x0037001f: 'Earlier', 0x1000001f: 'Before' } },
  ],
});

test('a sent mail gets its headers from its properties, the same each time', async () => {
  const mail = await simpleParser(msgToMime(sent));
  expect(mail).toMatchObject({
    subject: 'Drucker läuft nicht',
    text: 'Paper jam',
    from: { value: [{ name: 'Dana Müller', address: 'dana@acme.example' }] },
    cc: { value: [{ name: 'Desk, Help', address: 'help@msp.example' }] },
    attachments: [{ filename: 'Größe.pdf' }, { filename: 'Earlier.eml' }],
  });
  expect(mail.attachments[0].content.equals(Buffer.alloc(5000, 13))).toBe(true);
  expect(msgToMime(sent).equals(msgToMime(sent))).toBe(true);
});

test('a received mail keeps its transport headers', async () => {
  const headers =
    'Subject: As sent\r\nContent-Type: multipart/mixed;\r\n boundary=gone\r\nMessage-ID: <1@acme.example>\r\n\r\n';
  const mail = await simpleParser(
    msgToMime(msg({ 0x007d001f: headers, 0x0037001f: 'Edited', 0x10130102: Buffer.from('<p>Hi</p>') })),
  );
  expect(mail).toMatchObject({ subject: 'As sent', messageId: '<1@acme.example>', html: '<p>Hi</p>' });
});

test('names a loop or a cut', () => {
  const sector = (number) => (number + 1) * 512;
  const directory = sent.readUInt32LE(0x30);
  const changed = (at, value) => {
    const copy = Buffer.from(sent);
    copy.writeUInt32LE(value, at);
    return copy;
  };
  const table = sector(sent.readUInt32LE(0x4c));
  expect(() => msgToMime(changed(table + 4 * directory, directory))).toThrow('blocks form a loop');
  expect(() => msgToMime(changed(sector(directory) + 128 + 0x44, 1))).toThrow('entries form a loop');
  expect(() => msgToMime(sent.subarray(0, 2000))).toThrow('cut short');
});

test('a garbled file gives a mail or a clear error', () => {
  const changes = fc.array(fc.tuple(fc.nat(sent.length / 4 - 1), fc.integer({ min: -2, max: 30 })));
  const property = fc.property(changes, (words) => {
    const copy = Buffer.from(sent);
    for (const [at, value] of words) copy.writeInt32LE(value, at * 4);
    try {
      return msgToMime(copy).includes('MIME-Version');
    } catch (error) {
      return /is damaged|not an Outlook mail/.test(error.message);
    }
  });
  fc.assert(property, { seed: 7, numRuns: 300 });
});
