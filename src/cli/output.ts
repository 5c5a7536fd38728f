export type Row = Record<string, string | number | null>;

/** Mail text could otherwise move the cursor or retitle the window. */
const harmless = (text: string): string => text.replace(/[^\P{Cc}\n\t]|[\u202A-\u202E\u2066-\u2069]/gu, '�');

export function print(line = ''): void {
  process.stdout.write(`${harmless(line)}\n`);
}

export function printJson(value: unknown): void {
  process.stdout.write(`${JSON.stringify(value)}\n`);
}

/** Labels on the left and values on the right, less those that have none. */
export function printFacts(facts: Row): void {
  const shown = Object.entries(facts).filter(([, value]) => (value ?? '') !== '');
  const width = Math.max(...shown.map(([label]) => label.length)) + 2;
  for (const [label, value] of shown)
    print(label.padEnd(width) + String(value).replaceAll('\n', `\n${' '.repeat(width)}`));
}

/** One line that rewrites itself, on a terminal only. An empty one clears it, and a log line overwrites it. */
export function showProgress(line: string): void {
  if (process.stderr.isTTY) process.stderr.write(`\u001B[K${line}\r`);
}
