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

export function requireAmong(what: string, word: string, known: string[]): void {
  if (known.includes(word)) return;
  const near = nearest(word, known);
  throw new UserError(
    `There is no ${what} "${word}". ${near ? `Did you mean "${near}"?` : `They are: ${known.join(', ')}.`}`,
  );
}

/** A mistyped name would otherwise just be empty, and its rule would quietly never match. */
export function requireKnown([namespace = '', property]: string[]): void {
  requireAmong('namespace', namespace, NAMESPACES);
  if (namespace === 'email' && property)
    requireAmong('property of email named', property.toLowerCase(), EMAIL_PROPERTIES);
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
  return typeof value === 'object' ? JSON.stringify(value) : String(value as string);
}

export const isTruthy = (value: unknown): boolean =>
  Array.isArray(value) ? value.length > 0 : Boolean(value);
