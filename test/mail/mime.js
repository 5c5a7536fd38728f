/** A MIME part, or a whole mail, as text. */
export const part = (headers, body = '') => [...headers, '', body].join('\r\n');
export const plain = (text) => part(['Content-Type: text/plain; charset=utf-8'], text);
export const html = (text) => part(['Content-Type: text/html; charset=utf-8'], text);

let boundaries = 0;
export function multipart(subtype, parts) {
  const boundary = `b${++boundaries}x`;
  const body = parts.map((one) => `--${boundary}\r\n${one}\r\n`).join('');
  return part([`Content-Type: multipart/${subtype}; boundary=${boundary}`], `${body}--${boundary}--\r\n`);
}

/** A mail from Dana, unless `headers` has a From of its own. */
export function mail(headers, content = plain('Hello')) {
  const from = headers.some((line) => line.startsWith('From:')) ? [] : ['From: Dana <dana@acme.example>'];
  return Buffer.from([...from, ...headers, content].join('\r\n'));
}
