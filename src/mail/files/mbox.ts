const FIELD = /^[!-9;-~]+:/;

/** The mails of an mbox (RFC 4155), one in memory at a time. */
export async function* splitMbox(chunks: AsyncIterable<Buffer>, lineEnd: string): AsyncIterable<Buffer> {
  let mail: Buffer[] | null = null;
  // Not every writer escapes `From ` in a body, so such a line separates only if a header follows.
  let mayBeSeparator = false;

  for await (const lines of linesOf(chunks, lineEnd.charCodeAt(0))) {
    for (const line of lines) {
      if (!mail) {
        mail = [];
        continue;
      }
      if (mayBeSeparator && FIELD.test(startOf(line))) {
        mail.pop();
        yield* finished(mail);
        mail = [];
      }
      const start = line[0] === 0x46 || line[0] === 0x3e ? startOf(line) : '';
      mayBeSeparator = start.startsWith('From ') && (isEmptyLine(mail.at(-1)) || /\d:\d\d:\d\d/.test(start));
      mail.push(/^>+From /.test(start) ? line.subarray(1) : line);
    }
  }
  yield* finished(mail ?? []);
}

/** The empty line after each mail belongs to the mbox. */
function finished(lines: Buffer[]): Buffer[] {
  if (isEmptyLine(lines.at(-1))) lines.pop();
  return lines.length > 0 ? [Buffer.concat(lines)] : [];
}

function startOf(line: Buffer): string {
  return line.toString('latin1', 0, 200);
}

function isEmptyLine(line: Buffer | undefined): boolean {
  return line !== undefined && /^[\r\n]+$/.test(startOf(line));
}

/** The whole lines of each chunk, with their line ends. */
async function* linesOf(chunks: AsyncIterable<Buffer>, lineEnd: number): AsyncIterable<Buffer[]> {
  let unfinished: Buffer[] = [];
  for await (const chunk of chunks) {
    const lines: Buffer[] = [];
    let start = 0;
    for (let end; (end = chunk.indexOf(lineEnd, start) + 1) > 0; start = end) {
      const line = chunk.subarray(start, end);
      lines.push(unfinished.length > 0 ? Buffer.concat([...unfinished, line]) : line);
      unfinished = [];
    }
    if (start < chunk.length) unfinished.push(chunk.subarray(start));
    yield lines;
  }
  if (unfinished.length > 0) yield [Buffer.concat(unfinished)];
}
