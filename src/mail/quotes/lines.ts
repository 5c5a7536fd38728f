export function isBlank(line: string): boolean {
  return !/\S/.test(line);
}

export function isQuoted(line: string): boolean {
  return /^\s*>/.test(line);
}

/** Nothing but quote marks and white space. */
export function isEmpty(line: string): boolean {
  return !/[^\s>]/.test(line);
}

export function unquoted(line: string): string {
  return line.replace(/^[\s>]+/, '').trimEnd();
}

/** The lines as text, less the blank ones at the start and the empty ones at the end. */
export function joinTrimmed(lines: string[]): string {
  const first = lines.findIndex((line) => !isBlank(line));
  const last = lines.findLastIndex((line) => !isEmpty(line));
  return lines
    .slice(first, last + 1)
    .join('\n')
    .trimEnd();
}
