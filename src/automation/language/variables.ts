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

export const EMAIL_PROPERTIES = [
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
];

const PARTY = ['address', 'display'];
const EMAIL_PARTS = new Map([
  ['from', PARTY],
  ['reply_to', PARTY],
  ['forwarded_from', PARTY],
  ['bodyparts', ['plaintext', 'html', 'html_to_plaintext']],
  ['body_stripped', ['visible', 'signature', 'quoted']],
]);

export function requireAmong(what: string, word: string, known: string[]): void {
  if (known.includes(word)) return;
  const near = nearest(word, known);
  throw new UserError(
    `There is no ${what} "${word}". ${near ? `Did you mean "${near}"?` : `They are: ${known.join(', ')}.`}`,
  );
}

/** A mistyped name would otherwise just be empty, and its rule would quietly never match. */
export function requireKnown([namespace = '', ...rest]: string[]): void {
  requireAmong('namespace', namespace, NAMESPACES);
  const [property, part] = rest.map((name) => name.toLowerCase());
  if (namespace !== 'email' || !property) return;
  requireAmong('property of email named', property, EMAIL_PROPERTIES);
  const parts = EMAIL_PARTS.get(property);
  if (parts && part) requireAmong(`property of email.${property} named`, part, parts);
  if (['to', 'cc', 'attachments'].includes(property) && part && !/^(\d+|length)$/.test(part))
    throw new UserError(`email.${property} is a list. Name an item, as in email.${property}.[0].${part}`);
}

/** Only a value's own keys are seen. A name matches in any case, since header names do. */
export function lookUp(root: unknown, path: string[]): unknown {
  return path.reduce((parent: unknown, name) => {
    if (typeof parent === 'string') return name === 'length' ? parent.length : null;
    if (typeof parent !== 'object' || parent === null) return null;
    const key = Object.hasOwn(parent, name)
      ? name
      : Object.keys(parent).find((own) => own.toLowerCase() === name.toLowerCase());
    return key === undefined ? null : ((parent as Record<string, unknown>)[key] ?? null);
  }, root);
}

export function asText(value: unknown): string {
  if (value === null || value === undefined) return '';
  return typeof value === 'object' ? JSON.stringify(value) : (value as string | number | boolean).toString();
}

export const isTruthy = (value: unknown): boolean =>
  Array.isArray(value) ? value.length > 0 : Boolean(value);
