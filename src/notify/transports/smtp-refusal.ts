export interface SmtpError extends Error {
  code?: string;
  command?: string;
  response?: string;
  responseCode?: number;
}

/** RFC 3463: no such mailbox or domain, a malformed address, a mailbox that has moved, a null MX. */
const BAD_RECIPIENT = /^5\d\d[ -]5\.1\.(?:[1-46]|10)\b/;
const TOO_LARGE = /^552\b|^5\d\d[ -]5\.3\.4\b/;

/** Servers often hold these back until RCPT or the end of DATA, though every mail of ours would get them. */
const ABOUT_US = [
  /^53[0458]\b/,
  /^5\d\d[ -]5\.(?:1\.[78]|4\.5|7\.(?:8|57|60|64|70\d))\b/,
  /\brelay|authenticat|\bsender\b|send ?as|client host|\bhelo\b|spamhaus|submission ?quota|sending (?:limit|quota)/i,
];

/** Whether the server has said no for good to this recipient or this mail, rather than to us. */
export function refusesThisMail({ code, command, response = '', responseCode }: SmtpError): boolean {
  if (code !== 'EENVELOPE' && code !== 'EMESSAGE') return false;
  // Nodemailer's own verdicts: larger than the server's SIZE, or an address that cannot be written.
  if (!responseCode) return code === 'EMESSAGE' || command === 'API';
  if (responseCode < 500) return false;
  if (command === 'MAIL FROM') return TOO_LARGE.test(response);
  const words = response.replace(/\S+@\S+/g, '');
  if (/sender address/i.test(words)) return false;
  return BAD_RECIPIENT.test(words) || !ABOUT_US.some((pattern) => pattern.test(words));
}
