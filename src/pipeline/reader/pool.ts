import { SECOND } from '../../platform/time.ts';
import { withResolvers } from '../../platform/with-resolvers.ts';
import type { Reading } from '../../triage/reading.ts';
import { Reader, type ReaderSettings } from './reader.ts';

interface Request extends PromiseWithResolvers<Reading[]> {
  raws: Buffer[];
  signal: AbortSignal | undefined;
}

const MOST_READERS = 4;
const SLOW = 2 * SECOND;

/**
 * Reads mail off the main thread. One reader keeps up with a worker, and each costs tens of megabytes,
 * so another is started only while the others are stuck on slow mail.
 */
export class ReaderPool {
  readonly #settings: ReaderSettings;
  readonly #requests: Request[] = [];
  readonly #busy = new Set<Reader>();
  #idle: Reader | null = null;
  #stuck = 0;

  constructor(settings: ReaderSettings) {
    this.#settings = settings;
  }

  /** Starts a reader now, so that the first mail need not wait for one. */
  warmUp(): void {
    if (this.#busy.size === 0) this.#idle ??= new Reader(this.#settings);
  }

  /** Takes the bytes over. If the signal aborts before their turn, they are not read. */
  read(raws: Buffer[], signal?: AbortSignal): Promise<Reading[]> {
    const request = { raws, signal, ...withResolvers<Reading[]>() };
    this.#requests.push(request);
    this.#dispatch();
    return request.promise;
  }

  async close(): Promise<void> {
    for (const request of this.#requests.splice(0)) request.reject(new Error('The readers have closed.'));
    await Promise.all([this.#idle, ...this.#busy].map(async (reader) => reader?.close()));
    this.#idle = null;
  }

  #dispatch(): void {
    while (this.#busy.size === this.#stuck && this.#busy.size < MOST_READERS) {
      const request = this.#requests.shift();
      if (!request) return;
      if (request.signal?.aborted) request.reject(request.signal.reason);
      else void this.#serve(request);
    }
  }

  async #serve({ raws, resolve, reject }: Request): Promise<void> {
    const reader = this.#idle ?? new Reader(this.#settings);
    this.#idle = null;
    this.#busy.add(reader);

    let stuck = false;
    const timer = setTimeout(() => {
      stuck = true;
      this.#stuck++;
      this.#dispatch();
    }, SLOW);

    try {
      resolve(await reader.read(raws));
      this.#idle ??= reader;
    } catch (error) {
      reject(error);
    }

    clearTimeout(timer);
    if (stuck) this.#stuck--;
    this.#busy.delete(reader);
    if (this.#idle !== reader) void reader.close();
    this.#dispatch();
  }
}
