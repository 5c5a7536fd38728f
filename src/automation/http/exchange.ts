import dns from 'node:dns';
import http, { type IncomingMessage } from 'node:http';
import https from 'node:https';
import { isIP, type LookupFunction } from 'node:net';
import { messageOf, UserError } from '../../platform/errors.ts';
import { mayConnect } from './addresses.ts';

export interface Outgoing {
  method: string;
  url: URL;
  /** With names in lower case. */
  headers: Record<string, string>;
  body: string | undefined;
}

export interface Answer {
  status: number;
  headers: Record<string, string>;
  body: string;
}

export interface Bounds {
  allowPrivate: readonly string[];
  maxSize: number;
  deadline: AbortSignal;
}

/** No whole answer came. */
export class NoAnswer extends Error {
  override name = 'NoAnswer';
  /** Whether the server may have got the request. */
  readonly wasSent: boolean;

  constructor(message: string, wasSent: boolean) {
    super(message);
    this.wasSent = wasSent;
  }
}

/** One request and its answer, on a connection of its own. */
export async function exchange({ method, url, headers, body }: Outgoing, bounds: Bounds): Promise<Answer> {
  const { allowPrivate, maxSize, deadline } = bounds;
  // Node looks up only names. The URL parser has already turned 0x7f.1 and the like into the usual spelling.
  const host = url.hostname.replace(/^\[|\]$/g, '');
  if (isIP(host) && !mayConnect(host, allowPrivate)) throw notAllowed(host);

  const isSecure = url.protocol === 'https:';
  const length = body === undefined ? {} : { 'content-length': Buffer.byteLength(body) };
  const request = (isSecure ? https : http).request(url, {
    method,
    headers: { ...headers, ...length },
    agent: false,
    lookup: lookUpAllowed(allowPrivate),
    signal: deadline,
  });
  let wasSent = false;
  request.on('socket', (socket) =>
    socket.once(isSecure ? 'secureConnect' : 'connect', () => (wasSent = true)),
  );

  try {
    const response = await new Promise<IncomingMessage>((resolve, reject) => {
      request.on('response', resolve).on('error', reject);
      request.on('close', () => reject(new Error('the connection was closed'))).end(body);
    });
    const answer = await read(response, maxSize);
    // An answer with no stated length seems whole when we cut it ourselves.
    deadline.throwIfAborted();
    return answer;
  } catch (error) {
    if (error instanceof UserError) throw error;
    throw new NoAnswer(deadline.aborted ? 'timed out' : messageOf(error), wasSent);
  } finally {
    request.destroy();
  }
}

const notAllowed = (address: string): UserError =>
  new UserError(
    `${address} is not a public address. To let steps call it, add it to automation.allowPrivate.`,
  );

/** The socket gets the very addresses that were checked, so a name cannot change its meaning in between. */
const lookUpAllowed =
  (allowPrivate: readonly string[]): LookupFunction =>
  (name, options, done) =>
    dns.lookup(name, { ...options, all: true }, (error, found) => {
      if (error) return done(error, []);
      const allowed = found.filter(({ address }) => mayConnect(address, allowPrivate));
      const [first] = allowed;
      if (!first) return done(notAllowed(`${found[0]?.address} (${name})`), []);
      return options.all ? done(null, allowed) : done(null, first.address, first.family);
    });

async function read(response: IncomingMessage, maxSize: number): Promise<Answer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of response as AsyncIterable<Buffer>) {
    size += chunk.length;
    if (size > maxSize) throw new UserError(`The answer is larger than ${maxSize} bytes. Raise maxSize.`);
    chunks.push(chunk);
  }
  const headers = Object.fromEntries(
    Object.entries(response.headersDistinct).map(([name, values = []]) => [name, values.join(', ')]),
  );
  return {
    status: response.statusCode ?? 0,
    headers,
    body: decode(Buffer.concat(chunks), headers['content-type']),
  };
}

function decode(bytes: Buffer, contentType = ''): string {
  try {
    return new TextDecoder(/charset="?([\w-]+)/i.exec(contentType)?.[1]).decode(bytes);
  } catch {
    return bytes.toString();
  }
}
