import { Readable } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import { dkimVerify } from 'mailauth/lib/dkim/verify.js';
import { MAX_HEADER_BYTES } from '../limits.ts';

export interface Verifying {
  /** Only signatures of such domains are tried, so a stranger cannot make us ask DNS about theirs. */
  wanted: (domain: string) => boolean;
  lookUpText: (name: string) => Promise<string[][]>;
  /** The time that a signature must not have expired by. */
  at: Date;
}

export interface Signers {
  /** Domains whose signature verifies, and covers From, Subject and the whole body. */
  domains: string[];
  /** DNS did not answer for some key, so a later try may find more. */
  undecided: boolean;
}

const NONE: Signers = { domains: [], undecided: false };
const MOST_SIGNATURES = 3;

/** A signature covers the last of several headers of a name, and we read the first. */
const MUST_BE_SINGLE = ['from', 'subject', 'content-type', 'content-transfer-encoding'];

export async function verifiedSigners(raw: Buffer, { wanted, lookUpText, at }: Verifying): Promise<Signers> {
  const start = raw.toString('latin1', 0, MAX_HEADER_BYTES);
  const blankLine = /\r?\n(?=\r?\n)/.exec(start);
  if (!blankLine) return NONE;

  const fields = start.slice(0, blankLine.index).split(/\r?\n(?![ \t])/);
  const count = (name: string): number => fields.filter((field) => nameOf(field) === name).length;
  const signatures = fields.filter((field) => isWorthTrying(field, wanted)).slice(0, MOST_SIGNATURES);
  if (signatures.length === 0 || MUST_BE_SINGLE.some((name) => count(name) > 1)) return NONE;

  const kept = fields.filter(
    (field) => signatures.includes(field) || !/^(dkim-signature$|arc-)/.test(nameOf(field)),
  );
  const pieces = inPieces(Buffer.from(kept.join('\r\n'), 'latin1'), raw.subarray(blankLine.index));
  const { results } = await dkimVerify(Readable.from(pieces), { resolver: lookUpText, curTime: at });

  return {
    domains: results
      .filter(({ status }) => status.result === 'pass')
      .map(({ signingDomain }) => signingDomain.toLowerCase()),
    undecided: results.some(({ status }) => status.result === 'temperror'),
  };
}

const nameOf = (field: string): string => (field.split(':', 1)[0] ?? '').trim().toLowerCase();

/** Anyone can add text below a signature with `l=` (RFC 6376, 8.2), and SHA-1 is broken (RFC 8301). */
function isWorthTrying(field: string, wanted: Verifying['wanted']): boolean {
  if (nameOf(field) !== 'dkim-signature') return false;
  const list = field
    .slice(field.indexOf(':') + 1)
    .replace(/\s+/g, '')
    .toLowerCase();
  // Comments, quotes and repeated tags could make the verifier read other tags than we do.
  const pairs = list
    .split(';')
    .filter(Boolean)
    .map((tag) => tag.split('=', 2) as [string, string?]);
  const tags = new Map(pairs as [string, string][]);
  if (tags.size !== pairs.length || /["()\\]/.test(list.replace(/(^|;)z=[^;]*/, ''))) return false;

  const covered = tags.get('h')?.split(':') ?? [];
  return (
    !tags.has('l') &&
    (tags.get('a')?.endsWith('-sha256') ?? false) &&
    ['from', 'subject'].every((name) => covered.includes(name)) &&
    wanted(tags.get('d') ?? '')
  );
}

const PIECE = 64 * 1024;
const TIME_LIMIT_MS = 10_000;

/** Lets other work run in between. Out of time, it ends with noise that no signature can cover. */
async function* inPieces(headers: Buffer, body: Buffer): AsyncIterable<Buffer> {
  const deadline = Date.now() + TIME_LIMIT_MS;
  yield headers;
  for (let start = 0; start < body.length; start += PIECE) {
    if (Date.now() > deadline) return void (yield Buffer.from(crypto.randomUUID()));
    yield body.subarray(start, start + PIECE);
    await setImmediate();
  }
}
