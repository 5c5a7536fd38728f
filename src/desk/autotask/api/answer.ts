import { z } from 'zod';
import { messageOf, Outage } from '../../../platform/errors.ts';
import { LoginRefused, NotSent, Rejected } from './errors.ts';
import type { Answer } from './http.ts';

// Autotask answers 500 to nearly everything that it dislikes, so only the words tell the cases apart.
const BAD_LOGIN = /^(the )?(IntegrationCode is invalid|Zone information could not be determined)/i;
const TOO_BUSY = /Itgenatr005|\b(thread|API|request|usage|upload|attachment)s?( \w+)? threshold/i;
const NOT_ALLOWED =
  /(adequate|sufficient|have|lacks?)( the)? permission|not (allowed|permitted) to .*impersonat/i;
const OWN_FAULT =
  /(unexpected|internal( server)?|unknown) error|an error has occurred|time-?out (expired|period)|timed out|deadlock|try again later/i;

const errorsSchema = z.object({ errors: z.array(z.string()).min(1) });

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** The body of a good answer. Any other is thrown, as the error that says what to do next. */
export function bodyOf({ status, text, retryAfterMs }: Answer): unknown {
  const body = parseJson(text);
  if (status >= 200 && status < 300) {
    if (typeof body === 'object' && body !== null) return body;
    throw new Outage('Autotask sent an answer that is not JSON.');
  }

  const errors = errorsSchema.safeParse(body).data?.errors;
  const words = messageOf(errors?.join(' ') ?? `HTTP ${status}`);
  // What is in quotes is the request's own text, such as a file named "timed out.exe".
  const own = words.replace(/"[^"]*"/g, '""');
  if (status === 401 || BAD_LOGIN.test(words)) throw new LoginRefused(`Autotask refused the login: ${words}`);
  if (status === 429 || TOO_BUSY.test(errors ? own : text.slice(0, 2000))) {
    throw new NotSent(`Autotask is taking no more calls for now: ${words}`, { retryAfterMs });
  }

  if (status === 403) throw new Rejected(words, { status, kind: 'permission' });
  if (status === 404) throw new Rejected(words, { status, kind: 'missing' });
  if (status === 405) throw new Rejected(words, { status, kind: 'method' });
  if ([400, 413, 422].includes(status) || (status === 500 && errors && !OWN_FAULT.test(own))) {
    throw new Rejected(words, { status, kind: NOT_ALLOWED.test(own) ? 'permission' : 'invalid' });
  }
  throw new Outage(`Autotask failed: ${words}`, { retryAfterMs });
}

/** An answer of the wrong shape is a fault of the service or of a proxy, so it is an outage. */
export function shaped<T>(schema: z.ZodType<T>, body: unknown, what: string): T {
  const { data, success } = schema.safeParse(body);
  if (!success) throw new Outage(`Autotask's answer is not ${what}.`);
  return data;
}
