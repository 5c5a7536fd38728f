import { Reply } from './reply.ts';

type ReadData = (data: AsyncIterable<Buffer>, use: (raw: Buffer) => Promise<void>) => Promise<void>;

/** Reads mails into memory. All connections together hold no more than two of the largest size. */
export function dataReader(maxSize: number): ReadData {
  let heldByAll = 0;

  return async (data, use) => {
    const chunks: Buffer[] = [];
    let size = 0;
    let held = 0;
    const release = (): void => {
      heldByAll -= held;
      held = chunks.length = 0;
    };

    try {
      // SMTP has no way to refuse halfway, so a mail that does not fit is read to its end and dropped.
      for await (const chunk of data) {
        const whole = held === size;
        size += chunk.length;
        if (whole && size <= maxSize && heldByAll + chunk.length <= 2 * maxSize) {
          chunks.push(chunk);
          held += chunk.length;
          heldByAll += chunk.length;
        } else release();
      }
      if (size > maxSize) throw new Reply(552, `The mail is larger than ${maxSize} bytes`);
      if (held < size) throw new Reply(452, 'Too much mail at once, try again later');
      await use(Buffer.concat(chunks.splice(0)));
    } finally {
      release();
    }
  };
}
