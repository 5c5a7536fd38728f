import { once } from 'node:events';
import { extname } from 'node:path';
import { Worker } from 'node:worker_threads';
import { messageOf, Outage } from '../../platform/errors.ts';
import { withResolvers } from '../../platform/with-resolvers.ts';
import type { Reading } from '../../triage/reading.ts';
import { asBuffer, ownedMemory } from './transfer.ts';

export interface ReaderSettings {
  passwords: string[];
  timeLimitMs: number;
  /** What the thread runs. */
  script?: URL;
}

const THREAD = new URL(`./thread${extname(import.meta.url)}`, import.meta.url);

/** A thread that takes one request at a time. If it dies or hangs, a mail in that request is to blame. */
export class Reader {
  readonly #thread: Worker;
  readonly #ready: Promise<unknown>;
  readonly #timeLimitMs: number;

  constructor({ passwords, timeLimitMs, script = THREAD }: ReaderSettings) {
    this.#timeLimitMs = timeLimitMs;
    this.#thread = new Worker(script, {
      workerData: passwords,
      execArgv: [],
      resourceLimits: { maxOldGenerationSizeMb: 1024, maxYoungGenerationSizeMb: 16 },
    });
    this.#thread.on('error', () => undefined);
    this.#ready = once(this.#thread, 'message');
    this.#ready.catch(() => undefined);
  }

  /** Takes the bytes over: a large buffer is empty afterwards. After a failure the reader must be closed. */
  async read(raws: Buffer[]): Promise<Reading[]> {
    await this.#ready.catch((error: unknown) => {
      throw new Outage(`A reader thread did not start: ${messageOf(error)}`, { cause: error });
    });

    const readings = await this.#answerTo(raws);
    for (const attachment of readings.flatMap(({ email }) => email.attachments))
      attachment.content = asBuffer(attachment.content);
    return readings;
  }

  #answerTo(raws: Buffer[]): Promise<Reading[]> {
    const thread = this.#thread;
    const { promise, resolve, reject } = withResolvers<Reading[]>();
    const onExit = (): void => reject(new Error('The reader stopped.'));
    const timer = setTimeout(
      () => reject(new Error(`Reading it took more than ${this.#timeLimitMs / 1000} s.`)),
      this.#timeLimitMs,
    );

    thread.on('message', resolve).on('error', reject).on('exit', onExit);
    thread.postMessage(raws, ownedMemory(raws));
    return promise.finally(() => {
      clearTimeout(timer);
      thread.off('message', resolve).off('error', reject).off('exit', onExit);
    });
  }

  async close(): Promise<void> {
    await this.#thread.terminate();
  }
}
