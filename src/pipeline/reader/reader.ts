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

/** A thread that reads one mail at a time. If it dies or hangs, that mail is to blame. */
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

  /** Takes `raw` over: a large one is empty afterwards. After a failure the reader must be closed. */
  async read(raw: Buffer): Promise<Reading> {
    await this.#ready.catch((error: unknown) => {
      throw new Outage(`A reader thread did not start: ${messageOf(error)}`, { cause: error });
    });

    const reading = await this.#answerTo(raw);
    for (const attachment of reading.email.attachments) attachment.content = asBuffer(attachment.content);
    return reading;
  }

  #answerTo(raw: Buffer): Promise<Reading> {
    const thread = this.#thread;
    const { promise, resolve, reject } = withResolvers<Reading>();
    const onExit = (): void => reject(new Error('The reader stopped.'));
    const timer = setTimeout(
      () => reject(new Error(`Reading it took more than ${this.#timeLimitMs / 1000} s.`)),
      this.#timeLimitMs,
    );

    thread.on('message', resolve).on('error', reject).on('exit', onExit);
    thread.postMessage(raw, ownedMemory([raw]));
    return promise.finally(() => {
      clearTimeout(timer);
      thread.off('message', resolve).off('error', reject).off('exit', onExit);
    });
  }

  async close(): Promise<void> {
    await this.#thread.terminate();
  }
}
