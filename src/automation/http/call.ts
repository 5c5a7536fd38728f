import { UserError } from '../../platform/errors.ts';
import { SECOND } from '../../platform/time.ts';
import type { StepContext } from '../action.ts';
import type { Answer } from './exchange.ts';
import type { Message } from './message.ts';
import type { Terms } from './send.ts';

export const USUAL_TERMS = { timeout: 15 * SECOND, maxSize: 2 ** 20, allowErrors: false };

const IN_TEST: Answer = { status: 200, headers: {}, body: '' };
const CREDENTIAL = /authorization|cookie|key|token|secret|password/;

/** Sends a step's request, outside the run's transaction. A test sends nothing. */
export async function call(
  step: StepContext,
  { method, url: address, headers, body }: Message & { method: string; url: string },
  terms: Omit<Terms, 'allowPrivate'> = USUAL_TERMS,
): Promise<Answer> {
  const url = readUrl(address.trim());
  if (url.password) step.hide(url.password);
  for (const [name, value] of Object.entries(headers)) {
    if (CREDENTIAL.test(name) && name !== 'idempotency-key')
      step.hide(value.replace(/^(Bearer|Basic) +/i, ''));
  }
  step.remark(`${method} to ${url.origin}.`);

  const ours = { 'user-agent': 'Ticketpost', 'accept-encoding': 'identity', 'idempotency-key': step.key };
  const { allowPrivate } = step.tools.config.automation;
  const answer = await step.outside(async () => {
    const { send } = await import('./send.ts');
    return send({ method, url, headers: { ...ours, ...headers }, body }, { ...terms, allowPrivate });
  }, IN_TEST);
  if (answer.headers['set-cookie']) step.hide(answer.headers['set-cookie']);
  return answer;
}

function readUrl(address: string): URL {
  const url = URL.parse(address);
  if (!url || !/^https?:$/.test(url.protocol))
    throw new UserError(
      'The url must start with http:// or https://. Write a value that is a whole URL as {{{value}}}.',
    );
  // No escaping keeps a value of ".." from climbing the path.
  if (/^[^?#]*\/(\.|%2e){2}([/?#]|$)/i.test(address))
    throw new UserError('The url may not have ".." in its path.');
  return url;
}

export function jsonIn(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return null;
  }
}
