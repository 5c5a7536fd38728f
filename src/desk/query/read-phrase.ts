import { checkDepth, withinLimits } from './limits.ts';
import { quoted, refuse, sameWord } from './mistake.ts';
import { isXmlSpelling, operatorNamed, OPERATORS, type Operator } from './operators.ts';
import { grouped, isGroup, type Clause, type Condition, type Query, type Value } from './query.ts';
import { wordsOf, type Word } from './words.ts';

const BEGIN = ['begin', '('];
const END = ['end', ')'];
const MARKS = ['(', ')', ','];
const KEYWORDS = ['and', 'or', 'begin', 'end', ...MARKS];

/** Only what reads back the same is a number, so 007 keeps its zeros. */
function valueOf({ text, isQuoted }: Word): Value {
  if (isQuoted) return text;
  if (text === 'true' || text === 'false') return text === 'true';
  return Number.isFinite(Number(text)) && String(Number(text)) === text ? Number(text) : text;
}

class PhraseReader {
  readonly #words: Word[];
  #at = 0;
  /** PowerShell's switch, which may stand anywhere and marks the first field. */
  #udfSwitch: boolean;

  constructor(phrase: string) {
    const words = wordsOf(phrase);
    this.#words = words.filter(({ text, isQuoted }) => isQuoted || !sameWord(text, '-udf'));
    this.#udfSwitch = this.#words.length < words.length;
  }

  query(): Query {
    const entity = this.#need('an entity, such as Tickets', KEYWORDS).text;
    if (this.#isOver()) return { entity, filter: [] };
    const clause = this.#alternatives(0);
    if (!this.#isOver()) refuse('The phrase has an "end" without a "begin".');
    return { entity, filter: isGroup(clause) && clause.op === 'and' ? clause.items : [clause] };
  }

  #alternatives(depth: number): Clause {
    checkDepth(depth);
    const items = [this.#series(depth)];
    while (this.#take('or')) items.push(this.#series(depth));
    return grouped('or', items);
  }

  /** `and` binds more tightly than `or`, and may be left out. */
  #series(depth: number): Clause {
    const items = [this.#clause(depth)];
    while (!this.#isOver() && !this.#sees('or', ...END)) {
      this.#take('and');
      items.push(this.#clause(depth));
    }
    return grouped('and', items);
  }

  #clause(depth: number): Clause {
    if (!this.#take(...BEGIN)) return this.#condition();
    const clause = this.#alternatives(depth + 1);
    return this.#take(...END) ? clause : refuse('The phrase has a "begin" without an "end".');
  }

  #condition(): Condition {
    const udf = this.#take('udf') || this.#udfSwitch;
    this.#udfSwitch = false;
    const field = this.#need('a field', KEYWORDS).text;
    const hint = 'an operator, such as equals (a value with spaces needs quotes)';
    const word = this.#need(hint, KEYWORDS).text;
    const op = operatorNamed(word, field);
    const spelling = isXmlSpelling(op, word) && { xmlSpelling: word };
    return { op, field, ...(udf && { udf }), values: this.#values(op), ...spelling };
  }

  #values(op: Operator): Value[] {
    const value = () => valueOf(this.#need('a value', MARKS));
    // The day may be named. No field starts with a digit.
    if (op === 'isThisDay' && /^\d/.test(this.#words[this.#at]?.text ?? '')) return [value()];
    const { takes } = OPERATORS[op];
    if (takes !== 'list') return takes === 'value' ? [value()] : [];

    const isBracketed = this.#take('(');
    const values = [value()];
    while (this.#take(',')) values.push(value());
    if (isBracketed && !this.#take(')'))
      refuse(`The list after ${op} needs commas between its values, and a ")".`);
    return values;
  }

  #isOver(): boolean {
    return this.#at >= this.#words.length;
  }

  #sees(...keywords: string[]): boolean {
    const word = this.#words[this.#at];
    return word?.isQuoted === false && keywords.includes(word.text.toLowerCase());
  }

  #take(...keywords: string[]): boolean {
    const isThere = this.#sees(...keywords);
    if (isThere) this.#at++;
    return isThere;
  }

  #need(what: string, reserved: string[]): Word {
    const [before, word] = [this.#words[this.#at - 1], this.#words[this.#at]];
    if (!word || this.#sees(...reserved)) {
      const place = before ? `After ${quoted(before.text)}` : 'At its start';
      refuse(`${place}, the phrase needs ${what}${word ? `, not ${quoted(word.text)}` : ''}.`);
    }
    this.#at++;
    return word;
  }
}

/** Reads a phrase such as `Tickets status equals New begin priority equals High or title contains down end`. */
export const readPhrase = (phrase: string): Query => withinLimits(new PhraseReader(phrase).query());
