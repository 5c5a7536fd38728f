import { UserError } from '../../platform/errors.ts';
import { nearest } from '../../platform/nearest.ts';

export const NAMESPACES = [
  'email',
  'request',
  'meta',
  'input',
  'custom',
  'global',
  'output',
  'vars',
  'secrets',
  'desk',
  'autotask',
  'connectwise-psa',
  'halo',
];

const PARTY = ['address', 'display'];

/** The properties of those variables that always have the same. */
export const PROPERTIES = new Map([
  [
    'email',
    [
      'subject',
      'messageid',
      'mailbox',
      'date',
      'from',
      'reply_to',
      'forwarded_from',
      'to',
      'cc',
      'body',
      'bodyparts',
      'body_stripped',
      'headers',
      'attachments',
    ],
  ],
  ['email.from', PARTY],
  ['email.reply_to', PARTY],
  ['email.forwarded_from', PARTY],
  ['email.to.[0]', PARTY],
  ['email.cc.[0]', PARTY],
  ['email.attachments.[0]', ['id', 'filename', 'content_type', 'size', 'content', 'base64']],
  ['email.bodyparts', ['plaintext', 'html', 'html_to_plaintext']],
  ['email.body_stripped', ['visible', 'signature', 'quoted']],
  [
    'request',
    [
      ...['uuid', 'type', 'token_id', 'hostname', 'date', 'timestamp', 'size', 'content', 'header', 'file'],
      ...['sender', 'destinations', 'message_id', 'text_content', 'checks'],
      ...['method', 'url', 'path', 'query', 'query_string', 'form', 'json', 'user_agent', 'ip'],
    ],
  ],
  ['request.checks', ['spf', 'dkim', 'dmarc']],
  ['meta', ['history', 'timezone', 'mail', 'mailbox', 'index', 'scheduler', 'event', 'subscription']],
  ['meta.history', ['id', 'url']],
  ['desk', ['ticket', 'changes', 'note', 'timeEntry']],
]);

export function requireAmong(what: string, word: string, known: string[]): void {
  if (known.includes(word)) return;
  const near = nearest(word, known);
  throw new UserError(
    `There is no ${what} "${word}". ${near ? `Did you mean "${near}"?` : `They are: ${known.join(', ')}.`}`,
  );
}

/** Where `requireKnown` notes the variables of what is being compiled. */
let noted: string[][] | null = null;

/** Also gives the variables that the compiled templates and expressions read. */
export function notingReads<Compiled>(compile: () => Compiled): [Compiled, reads: string[][]] {
  const outer = noted;
  const reads: string[][] = (noted = []);
  try {
    return [compile(), reads];
  } finally {
    noted = outer;
  }
}

/** A mistyped name would otherwise just be empty, and its rule would quietly never match. */
export function requireKnown(path: string[]): void {
  const [namespace = '', ...rest] = path;
  requireAmong('namespace', namespace, NAMESPACES);
  let parent = namespace;
  for (const name of rest.map((each) => each.toLowerCase())) {
    const [known, isItem] = [PROPERTIES.get(parent), /^\d+$/.test(name)];
    if (known && !known.some((each) => each.toLowerCase() === name))
      requireAmong(`property of ${parent} named`, name, known);
    if (PROPERTIES.has(`${parent}.[0]`) && !isItem && name !== 'length')
      throw new UserError(`${parent} is a list. Name an item, as in ${parent}.[0].${name}`);
    parent += isItem ? '.[0]' : `.${name}`;
  }
  noted?.push(path);
}

/** A name matches in any case, since header names do. */
export const keyLike = (parent: object, name: string): string | undefined =>
  Object.hasOwn(parent, name)
    ? name
    : Object.keys(parent).find((own) => own.toLowerCase() === name.toLowerCase());

/** Only a value's own keys are seen. */
export function lookUp(root: unknown, path: string[]): unknown {
  return path.reduce((parent: unknown, name) => {
    if (typeof parent === 'string') return name === 'length' ? parent.length : null;
    if (typeof parent !== 'object' || parent === null) return null;
    const key = keyLike(parent, name);
    return key === undefined ? null : ((parent as Record<string, unknown>)[key] ?? null);
  }, root);
}

export function asText(value: unknown): string {
  if (value === null || value === undefined) return '';
  return typeof value === 'object' ? JSON.stringify(value) : (value as string | number | boolean).toString();
}

export const isTruthy = (value: unknown): boolean =>
  Array.isArray(value) ? value.length > 0 : Boolean(value);
