import { refuse, refuseWord, sameWord } from './mistake.ts';

interface Traits {
  takes: 'nothing' | 'value' | 'list';
  /** Its word in QueryXML. */
  xml?: string;
  also?: string[];
}

/** By their names in a JSON filter. */
const SHARED = {
  eq: { takes: 'value', xml: 'equals', also: ['=', '=='] },
  noteq: { takes: 'value', xml: 'notequal', also: ['notequals', 'ne', '!=', '<>'] },
  gt: { takes: 'value', xml: 'greaterthan', also: ['>'] },
  gte: { takes: 'value', xml: 'greaterthanorequals', also: ['greaterthanorequal', 'ge', '>='] },
  lt: { takes: 'value', xml: 'lessthan', also: ['<'] },
  lte: { takes: 'value', xml: 'lessthanorequals', also: ['lessthanorequal', 'le', '<='] },
  beginsWith: { takes: 'value', xml: 'beginswith' },
  endsWith: { takes: 'value', xml: 'endswith' },
  contains: { takes: 'value', xml: 'contains' },
  exist: { takes: 'nothing', xml: 'isnotnull', also: ['exists'] },
  notExist: { takes: 'nothing', xml: 'isnull', also: ['notexists'] },
  in: { takes: 'list' },
  notIn: { takes: 'list' },
} satisfies Record<string, Traits>;

const XML_ONLY = {
  like: { takes: 'value', xml: 'like', instead: 'beginsWith, endsWith or contains' },
  notLike: { takes: 'value', xml: 'notlike', instead: 'noteq or notIn' },
  soundsLike: { takes: 'value', xml: 'soundslike', instead: 'contains, or in with each spelling' },
  isThisDay: { takes: 'nothing', xml: 'isthisday', instead: 'gte with the day and lt with the next' },
} satisfies Record<string, Traits & { instead: string }>;

export type FilterOperator = keyof typeof SHARED;
export type Operator = FilterOperator | keyof typeof XML_ONLY;

export const OPERATORS: Record<Operator, Traits> = { ...SHARED, ...XML_ONLY };
const NAMES = Object.keys(OPERATORS) as Operator[];

const spellingsOf = (op: Operator): string[] => [op, OPERATORS[op].xml ?? op, ...(OPERATORS[op].also ?? [])];

export function operatorNamed(word: string, field: string): Operator {
  // PowerShell's operators start with a dash.
  const bare = word.replace(/^-/, '');
  return (
    NAMES.find((op) => spellingsOf(op).some((spelling) => sameWord(spelling, bare))) ??
    refuseWord(`After ${field}, there is no operator`, word, NAMES, NAMES.flatMap(spellingsOf))
  );
}

/** Whether the word is QueryXML's own for the operator. The plural of "equal" is written both ways. */
export const isXmlSpelling = (op: Operator, word: string): boolean =>
  sameWord(OPERATORS[op].xml ?? '', word) || (op === 'lte' && sameWord('lessthanorequal', word));

export function filterOperator(op: Operator): FilterOperator {
  if (op in SHARED) return op as FilterOperator;
  const { instead } = XML_ONLY[op as keyof typeof XML_ONLY];
  return refuse(
    `The operator ${op} exists only in QueryXML, and has no equivalent in a filter or on a desk. Use ${instead}.`,
  );
}
