import { isBlank, isQuoted } from './lines.ts';

/** The headers that Outlook and its like put above the mail they answer. `end` is the line after them. */
export interface HeaderBlock {
  start: number;
  end: number;
}

const label = (names: string): RegExp => new RegExp(String.raw`^ {0,4}\*?(?:${names})\s?\*?[:：]`, 'i');
const FROM = label('from|von|de|da|van|från|fra|od|lähettäjä|kimden|от|发件人|寄件者|差出人|보낸 사람');
const SENT = label(
  'sent|date|gesendet|datum|envoyé|enviad[oa](?: el| em)?|fecha|inviato|data|verzonden|skickat|sendt|dato|' +
    'wysłano|odesláno|lähetetty|gönderildi|отправлено|дата|发送时间|寄件日期|送信日時|보낸 날짜',
);
const SUBJECT = label(
  'subject|betreff|objet|asunto|assunto|oggetto|onderwerp|ämne|emne|temat|předmět|aihe|konu|тема|主题|主旨|件名|제목',
);
const RULE = /^\s*[-_]{5,}\s*$/;
const TITLED_RULE = /^\s*-{2,} ?[^-]{5,40}-{2,}\s*$/;
const FORWARD = /forward|weitergeleitet|transféré|reenviado|inoltrato|doorgestuurd|encaminhad/i;
/** Long lists of recipients wrap. */
const MAX_LINES = 20;

/** The first block that starts quoted history. Null if a forwarded or pasted mail comes first. */
export function findHeaderBlock(lines: string[]): HeaderBlock | null {
  for (const [at, line] of lines.entries()) {
    const end = FROM.test(line) ? endOfBlock(lines, at) : null;
    if (end === null) continue;

    let before = at - 1;
    while (before >= 0 && isBlank(lines[before]!)) before--;
    const lead = lines[before] ?? '';
    const isTitled = TITLED_RULE.test(lead);
    if (isTitled ? FORWARD.test(lead) : lead.trimEnd().endsWith(':')) return null;
    return { start: isTitled || RULE.test(lead) ? before : at, end };
  }
  return null;
}

function endOfBlock(lines: string[], from: number): number | null {
  const following = lines.slice(from + 1, from + MAX_LINES);
  const stop = following.findIndex((line) => isBlank(line) || isQuoted(line));
  const block = stop < 0 ? following : following.slice(0, stop);
  const found = [SENT, SUBJECT].map((name) => block.findIndex((line) => name.test(line)));
  return found.includes(-1) ? null : from + 1 + block.length;
}
