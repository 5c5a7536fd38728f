import { noteCall } from '../../../platform/calls.ts';
import { messageOf, Outage } from '../../../platform/errors.ts';
import { NotSent } from './errors.ts';

export interface HttpRequest {
  method: string;
  url: URL;
  headers?: Record<string, string>;
  body?: unknown;
  timeoutMs: number;
}

export interface Answer {
  status: number;
  text: string;
  retryAfterMs: number | undefined;
}

/** These end a request before its first byte has left. */
const NEVER_CONNECTED =
  /^(ECONNREFUSED|ENOTFOUND|EAI_AGAIN|UND_ERR_CONNECT_TIMEOUT|ERR_TLS_CERT_ALTNAME_INVALID)$|CERT|^UNABLE_TO_VERIFY/;

/** One request, once. A redirect is not followed, since the credentials would follow it too. */
export async function exchange({ method, url, headers, body, timeoutMs }: HttpRequest): Promise<Answer> {
  const request = `${method} ${url.pathname.replace(/^.*?\/v1\.0(?=\/)/i, '')}`;
  const started = performance.now();
  const note = (answer: string): void =>
    noteCall({ service: 'Autotask', request, answer, ms: Math.round(performance.now() - started) });
  const signal = AbortSignal.timeout(timeoutMs);

  try {
    const response = await fetch(url, {
      method,
      headers: { 'Content-Type': 'application/json', Accept: 'application/json', ...headers },
      body: body === undefined ? undefined : JSON.stringify(body),
      redirect: 'manual',
      signal,
    });
    const text = await response.text();
    note(String(response.status));
    const seconds = Number(response.headers.get('retry-after'));
    const retryAfterMs = seconds > 0 ? Math.min(seconds, 3600) * 1000 : undefined;
    return { status: response.status, text, retryAfterMs };
  } catch (error) {
    const cause = ((error as Error).cause ?? error) as { code?: unknown };
    if (NEVER_CONNECTED.test(String(cause.code))) {
      note('no connection');
      throw new NotSent(`Cannot connect to Autotask at ${url.host}: ${messageOf(cause)}`, { cause });
    }
    note(signal.aborted ? 'timed out' : 'connection lost');
    const why = signal.aborted ? `${timeoutMs / 1000} s passed` : messageOf(cause);
    throw new Outage(`Autotask did not answer ${request}: ${why}`, { cause });
  }
}
