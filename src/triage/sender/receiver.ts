import { getDomain } from 'tldts';
import { domainOf } from '../../mail/address.ts';
import type { AuthenticationResults } from '../../mail/email.ts';
import type { Given } from '../case.ts';

// What the server that received a mail for us says about its sender.

const MICROSOFT = 'mx.microsoft.com';

const inExchange = ({ mailbox, origin }: Given): boolean => mailbox.exchange || origin === 'graph';

/** On our own listener no receiver stands in front, so a stranger can write any header on top. */
export const cameThroughReceiver = ({ origin }: Given): boolean => origin !== 'smtp';

function isTrusted(mail: Given, { receiver }: AuthenticationResults): boolean {
  if (inExchange(mail) && (receiver === null || receiver === MICROSOFT)) return true;
  return receiver === mail.mailbox.trustedReceiver;
}

/** DMARC's relaxed alignment (RFC 7489, 3.1): both belong to one organisation. */
export function aligned(domain: string, address: string): boolean {
  const organisation = (host: string): string => getDomain(host, { allowPrivateDomains: true }) ?? host;
  return organisation(domain) === organisation(domainOf(address));
}

function vouchesFor(
  { method, result, properties }: AuthenticationResults['results'][number],
  from: string,
): boolean {
  if (result !== 'pass') return false;
  // DMARC judges nothing but From, so a receiver need not repeat the domain.
  if (method === 'dmarc') return aligned(domainOf(properties['header.from'] ?? from), from);
  const signer = properties['header.d'] ?? properties['header.i'];
  return method === 'dkim' && signer !== undefined && aligned(domainOf(signer), from);
}

/** How the receiver vouches for the From address, if it does. */
export function receiversProof(mail: Given, from: string): string | null {
  if (!cameThroughReceiver(mail)) return null;

  // Only the very first header: the sender may have written any that is further down.
  const [first] = mail.email.authenticationResults;
  const passed = first && isTrusted(mail, first) && first.results.find((result) => vouchesFor(result, from));
  if (passed) return `the receiver reports a ${passed.method.toUpperCase()} pass`;

  const mark = mail.email.headers.get('x-ms-exchange-organization-authas');
  return inExchange(mail) && mark?.trim().toLowerCase() === 'internal'
    ? 'Exchange marks it as internal'
    : null;
}

/** Whether the trusted receiver's header has a pass for `spf`, `dkim` or `dmarc`. */
export function receiverReportsPass(mail: Given, wanted: string): boolean {
  const [first] = mail.email.authenticationResults;
  if (!first || !cameThroughReceiver(mail) || !isTrusted(mail, first)) return false;
  return first.results.some(({ method, result }) => method === wanted && result === 'pass');
}

/** No forger adds a failure to their own mail, so the topmost header counts whoever wrote it. */
function reportsFailureOf(mail: Given, methods: string[]): boolean {
  const headers = mail.email.authenticationResults;
  return [headers[0], headers.find((header) => isTrusted(mail, header))].some((header) =>
    header?.results.some(({ method, result }) => methods.includes(method) && result === 'fail'),
  );
}

export const dmarcFailed = (mail: Given): boolean => reportsFailureOf(mail, ['dmarc']);

/** `compauth` is Microsoft's verdict, which it also gives for a domain with no DMARC record. */
export const looksForged = (mail: Given): boolean => reportsFailureOf(mail, ['dmarc', 'compauth']);
