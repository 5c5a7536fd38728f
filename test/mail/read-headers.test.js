import { readHeaders } from '../../src/mail/read-headers.ts';
import { mail } from './mime.js';

const read = (...headers) => readHeaders(mail(headers));

test('decodes and unfolds the headers, and leaves the body alone', () => {
  const email = read(
    'From: =?utf-8?q?Ren=C3=A9e?= <Renee@Acme.example>',
    'To: Team: a@acme.example, "B, b" <b@acme.example>;',
    'Subject: =?iso-8859-1?q?Caf=E9=00?=\r\n =?utf-8?q?=0Aprinter?=',
    'Date: Mon, 5 Jan 2026 10:00:00 +0100 (CET)',
    'Message-ID: 4@acme.example',
    'In-Reply-To: <3@acme.example>',
    'References: <1@acme.example>\r\n <2@acme.example> <3@acme.example>',
    'X-Tag: first',
    'X-Tag: second',
  );
  expect(email).toMatchObject({
    from: { address: 'renee@acme.example', name: 'Renée' },
    ambiguousFrom: false,
    to: [{ address: 'a@acme.example' }, { address: 'b@acme.example', name: 'B, b' }],
    subject: 'Café printer',
    date: new Date('2026-01-05T09:00:00Z'),
    messageId: '<4@acme.example>',
    references: ['<3@acme.example>', '<2@acme.example>', '<1@acme.example>'],
    text: '',
  });
  expect(email.headers.get('x-tag')).toBe('first');
});

test.each([
  ['5 Jan 2026 10:00', '2026-01-05T10:00:00.000Z'],
  ['5 Jan 2026 10:00:00 CET', '2026-01-05T09:00:00.000Z'],
  ['2026-01-05T10:00:00', '2026-01-05T10:00:00.000Z'],
  ['soon 1', undefined],
])('reads the date %s', (date, instant) => {
  expect(read(`Date: ${date}`).date?.toISOString()).toBe(instant);
});

test.each([
  [['From: a@acme.example', 'From: b@acme.example'], true],
  [['From: a@acme.example, b@acme.example'], true],
  [['From: a@acme.example <b@other.example>'], true],
  [['From: "a@acme.example" <b@other.example>'], false],
  [['From: Diaz, Dana <a@acme.example>'], false],
])('%j is ambiguous: %s', (headers, ambiguous) => {
  expect(read(...headers).ambiguousFrom).toBe(ambiguous);
});

test('does not take a header that the limit cut in half', () => {
  const email = read(
    'Subject: Hi',
    `X-Pad: ${'x'.repeat(256 * 1024 - 45)}`,
    'From: tara@northwind.example.other',
  );
  expect(email).toMatchObject({ subject: 'Hi', from: null, ambiguousFrom: true });
});

describe('Authentication-Results', () => {
  const results = (value) => read(`Authentication-Results: ${value}`).authenticationResults[0];

  test('with a receiver and a version', () => {
    expect(results('MX.example 1; DKIM/1 = Pass header.d=Acme.example header.b=ab==')).toEqual({
      receiver: 'mx.example',
      results: [
        { method: 'dkim', result: 'pass', properties: { 'header.d': 'acme.example', 'header.b': 'ab==' } },
      ],
    });
  });

  test("in Microsoft's form", () => {
    expect(results('spf=pass (ok) smtp.mailfrom=a.example; b.example;dmarc=fail action=none')).toMatchObject({
      receiver: null,
      results: [{ method: 'spf' }, { method: 'dmarc', result: 'fail' }],
    });
  });

  test.each([
    'mx.example; spf=fail (a (b); dmarc=pass \\); dmarc=pass)',
    'mx.example; spf=fail smtp.mailfrom="a\\"; dmarc=pass "@other.example',
    'mx.example; spf=fail (never closed; dmarc=pass',
  ])('nothing poses as a result in %s', (value) => {
    expect(results(value).results.map(({ method }) => method)).toEqual(['spf']);
  });

  test('an empty header is still the first', () => {
    const email = read('Authentication-Results:', 'Authentication-Results: mx.example; dmarc=pass');
    expect(email.authenticationResults.map(({ receiver }) => receiver)).toEqual([null, 'mx.example']);
  });
});
