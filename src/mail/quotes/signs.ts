const ANSWERS =
  'answers?|answered|repl(?:y|ies|ied)|responses?|comments?|notes|feedback|antworten|kommentare|anmerkungen|réponses|commentaires|respuestas|comentarios|risposte|commenti|antwoorden|reacties|respostas|svar|odpowiedzi';
const PLACES =
  'in-?line|in line|interleaved|below|underneath|in (?:red|blue|green|bold|caps|capitals|yellow|italics|colou?r)|highlighted|unten|im text|in (?:rot|blau|rood|rosso)|ci-dessous|dans le texte|en (?:rouge|bleu|rojo|azul)|abajo|sotto|hieronder|abaixo|em vermelho|nedan|nedenfor|poniżej';
const ANSWERS_BELOW = new RegExp(
  String.raw`(?<!\p{L})(?:(?:${ANSWERS})\s(?:[\p{L}']{1,15}\s){0,3}(?:${PLACES})|(?:see|my) in-?line|^in-?line|see (?:below|(?:the )?(?:e?mail|thread) below)|siehe unten|voir ci-dessous|zie hieronder|(?:answered|replied|commented) [^.\n]{1,60} below|in-?line (?:${ANSWERS}|below)|below (?:for|are) (?:my |our |the )?(?:${ANSWERS}))(?!\p{L})`,
  'iu',
);

const ABOUT_MAIL =
  /\b(?:(?:never|not) (?:arrived?|c[ao]me through|delivered)|quarantined?|phishing|trace (?:it|this)|headers)\b|n['’]t arrive/i;

const SIGNATURES = [
  String.raw`--\s*$|[-_=*~]{5,}|—\s*$`,
  '(?:sent (?:from|with|via|using)|get outlook for|envoyé (?:de|depuis)|enviado (?:desde|do|de)|inviato da) ',
  '(?:von meinem|gesendet (?:von|mit)|verzonden (?:vanaf|met)|verstuurd vanaf|sendt fra|skickat från|wysłane z|отправлено (?:с|из)) ',
  '(?:(?:best|kind|warm) )?(?:regards|wishes)[,.]?$|(?:cheers|sincerely|best|thanks|cordialement|saludos),$',
  'you (?:received this|are receiving this) (?:message |e?mail )?because|to unsubscribe\\b',
  '(?:many thanks|thank you|thanks (?:and|&) regards|(?:viele|beste|liebe) grüße|gruß|groeten|atenciosamente|cordiali saluti|с уважением),?$',
  'mit freundlichen grüßen|met vriendelijke groet|med v[eä]nlig h',
  '(?:confidentiality notice|disclaimer)\\b|this (?:e-?mail|message) (?:and any|has been (?:checked|scanned)|is confidential|may contain)',
].join('|');
const SIGNATURE = new RegExp(`^(?:${SIGNATURES})`, 'i');

/** "My answers are in red": the old mail then holds new text, and no mark sets the two apart. */
export function announcesAnswersBelow(text: string): boolean {
  return ANSWERS_BELOW.test(text);
}

/** "This one never arrived": the headers below it are what the mail is about. */
export function asksAboutMail(line: string): boolean {
  return ABOUT_MAIL.test(line.slice(0, 200));
}

/** Whether a line starts with the tag that people put before their answers: `[Dana]` or `[DL]`. */
export function hasAnswerTag(text: string, name: string): boolean {
  const words = name.toLowerCase().match(/\p{L}+/gu) ?? [];
  const initials = words.map(([letter]) => letter);
  const tags = [...words, words.join(' '), initials.join(''), initials.toReversed().join('')];
  const found = text.matchAll(/^[ \t*]{0,8}\[([\p{L} ]{2,40})\]:? ?[\p{L}\p{N}]/gmu);
  return [...found].some(([, tag]) => tags.includes(tag!.toLowerCase()));
}

/** A signature with no greeting: a full name, then a few short lines with no sentence among them. */
export function isNameBlock(text: string): boolean {
  if (text.length > 600) return false;
  const [name = '', ...more] = text.split('\n').map((line) => line.trim());
  const isName = /^\p{Lu}[\p{Ll}'-]+(?: \p{Lu}[\p{L}.'-]*){1,2}$/u.test(name);
  return (
    isName && more.length > 0 && more.every((line) => line.length <= 70 && !/\p{Ll}{4}[.?!]$/u.test(line))
  );
}

/** A signature, or the footer of a list or a virus scanner: text below a quote that does not answer it. */
export function startsSignature(line: string): boolean {
  return SIGNATURE.test(line.slice(0, 200).trim());
}
