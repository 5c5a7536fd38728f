const NUMBER = String.raw`(?<![\p{L}\p{N}])[TP]\d{8}\.\d{4,}(?![\p{L}\p{N}])`;
const NUMBERS = new RegExp(NUMBER, 'giu');
const LABELLED_NUMBER = `(?:(?:ticket|task|project):? ?)?#?${NUMBER}`;
const NUMBER_TAGS = new RegExp(String.raw`[\[({<] ?${LABELLED_NUMBER} ?[\])}>]|${LABELLED_NUMBER}:?`, 'giu');

const PREFIXES = [
  're|fwd?|aw|wg|antwort|antw|doorst|sv|vs|vb|vl|tr|réf?|rép|rv|res|enc|r|rif|i',
  'odp|pd|ynt|[iİ]lt|vá|továbbítás|atb|отв|ответ|пересл|απ|σχετ|πρθ|השב|הועבר|رد|إعادة توجيه',
  '回复|回覆|答复|转发|轉寄|轉發|返信|転送|회신|답장|전달',
].join('|');
const EXTERNAL = '(?:caution:? |warning:? )?(?:ext|extern[aeo]?l?)(?: e-?mail| mail| sender| message)?';
const GATEWAY_TAG = String.raw`[\[(<{] ?(?:${EXTERNAL}|spam|suspected spam) ?[\])>}](?: ?[:-])?|\*{1,5} ?(?:${EXTERNAL}|spam) ?\*{1,5}|${EXTERNAL} ?:`;
const REPLY_PREFIX = String.raw`(?:${PREFIXES})\.?(?:\s?[\[(]\d+[\])]|[*^]\d+)?\s?[:：]`;

const LEADING_TAGS = new RegExp(String.raw`\s*(?:${GATEWAY_TAG})`, 'giy');
const LEADING_PREFIXES = new RegExp(String.raw`\s*(?:${REPLY_PREFIX}|${GATEWAY_TAG})`, 'giy');

/** The ticket, task and project numbers in a subject: in upper case, in order, once each. */
export function numbersIn(subject: string): string[] {
  return [...new Set(subject.match(NUMBERS)?.map((number) => number.toUpperCase()))];
}

/** Without the `[EXTERNAL]` that a mail gateway puts first. */
export function withoutGatewayTags(subject: string): string {
  return subject.replace(LEADING_TAGS, '').trim();
}

export function withoutReplyPrefixes(subject: string): string {
  return subject.replace(LEADING_PREFIXES, '').trim();
}

/** Two subjects are the same one if their keys are equal. */
export function subjectKey(subject: string): string {
  const unnumbered = subject.normalize('NFKC').replace(/\s+/g, ' ').replace(NUMBER_TAGS, ' ');
  return withoutReplyPrefixes(unnumbered)
    .replace(/\s+/g, ' ')
    .replace(/^[-–:|](?: |$)| [-–:|]$/g, '')
    .toLowerCase();
}
