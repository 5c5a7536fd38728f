export type Row = Record<string, string | number | null>;

const WIDEST_CELL = 60;

/** Mail text could otherwise move the cursor or retitle the window. */
const harmless = (text: string): string => text.replace(/[^\P{Cc}\n\t]|[\u202A-\u202E\u2066-\u2069]/gu, '�');

export function print(line = ''): void {
  process.stdout.write(`${harmless(line)}\n`);
}

export function printJson(value: unknown): void {
  process.stdout.write(`${JSON.stringify(value)}\n`);
}

/** A column for each key of the first row, less those that are empty throughout. */
export function printTable(rows: Row[]): void {
  const columns = Object.keys(rows[0] ?? {}).filter((key) => rows.some((row) => (row[key] ?? '') !== ''));
  const lines = [
    columns.map((key) => key.toUpperCase()),
    ...rows.map((row) => columns.map((key) => cell(row[key]))),
  ];
  const widths = columns.map((_, column) =>
    lines.reduce((most, line) => Math.max(most, line[column]?.length ?? 0), 0),
  );
  for (const line of lines)
    print(
      line
        .map((text, column) => text.padEnd(widths[column] ?? 0))
        .join('  ')
        .trimEnd(),
    );
}

function cell(value: Row[string] | undefined): string {
  const text = String(value ?? '').replace(/\s+/g, ' ');
  return text.length > WIDEST_CELL ? `${text.slice(0, WIDEST_CELL - 1).toWellFormed()}…` : text;
}

/** Labels on the left and values on the right, less those that have none. */
export function printFacts(facts: Row): void {
  const shown = Object.entries(facts).filter(([, value]) => (value ?? '') !== '');
  const width = Math.max(...shown.map(([label]) => label.length)) + 2;
  for (const [label, value] of shown)
    print(label.padEnd(width) + String(value).replaceAll('\n', `\n${' '.repeat(width)}`));
}

/** One line that rewrites itself, on a terminal only. An empty one clears it. */
export function showProgress(line: string): void {
  if (process.stderr.isTTY) process.stderr.write(`\r\u001B[K${line}`);
}
