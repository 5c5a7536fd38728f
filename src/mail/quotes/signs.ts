const ANSWERS =
  'answers?|answered|repl(?:y|ies|ied)|responses?|comments?|notes|feedback|antworten|kommentare|anmerkungen|réponses|commentaires|respuestas|comentarios|risposte|commenti|antwoorden|reacties|respostas|svar|odpowiedzi';
const PLACES =
  'in-?line|in line|interleaved|below|underneath|in (?:red|blue|green|bold|caps|capitals|yellow|italics|colou?r)|highlighted|unten|im text|in (?:rot|blau|rood|rosso)|ci-dessous|dans le texte|en (?:rouge|bleu|rojo|azul)|abajo|sotto|hieronder|abaixo|em vermelho|nedan|nedenfor|poniżej';
const ANSWERS_BELOW = new RegExp(
  String.raw`(?<!\p{L})(?:(?:${ANSWERS})\s(?:[\p{L}']{1,15}\s){0,3}(?:${PLACES})|(?:see|my) in-?line|in-?line (?:${ANSWERS}|below)|below (?:for|are) (?:my |our |the )?(?:${ANSWERS}))(?!\p{L})`,
  'iu',
);

const SIGNATURES = [
  String.raw`--\s*$|[-_=*~]{5,}|—\s*$`,
  '(?:sent (?:from|with|via|using)|get outlook for|envoyé (?:de|depuis)|enviado (?:desde|do|de)|inviato da) ',
  '(?:von meinem|gesendet (?:von|mit)|verzonden (?:vanaf|met)|verstuurd vanaf|sendt fra|skickat från|wysłane z|отправлено (?:с|из)) ',
  '(?:(?:best|kind|warm) )?(?:regards|wishes)[,.]?$|(?:cheers|sincerely|best|thanks|cordialement|saludos),$',
  'mit freundlichen grüßen|met vriendelijke groet|med v[eä]nlig h',
  '(?:confidentiality notice|disclaimer)\\b|this (?:e-?mail|message) (?:and any|has been (?:checked|scanned)|is confidential|may contain)',
].join('|');
const SIGNATURE = new RegExp(`^(?:${SIGNATURES})`, 'i');

/** "My answers are in red": the old mail then holds new text, and no mark sets the two apart. */
export function announcesAnswersBelow(text: string): boolean {
  return ANSWERS_BELOW.test(text);
}

/** A signature, or the footer of a list or a virus scanner: text below a quote that does not answer it. */
export function startsSignature(line: string): boolean {
  return SIGNATURE.test(line.slice(0, 200).trim());
}
