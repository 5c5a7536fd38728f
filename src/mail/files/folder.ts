import { readdir, stat } from 'node:fs/promises';
import { basename, join } from 'node:path';

const MAILDIR_FOLDERS = ['new', 'cur', 'tmp'];
/** Dot files, and what Windows, macOS and Thunderbird keep beside mail. */
const BYSTANDER =
  /^\.|\.msf$|^(thumbs\.db|desktop\.ini|__MACOSX|table_of_contents|(msgFilterRules|popstate)\.dat|filterlog\.html)$/i;

/** The files and subfolders that may hold mail, in the order to read them. */
export async function entriesOf(folder: string): Promise<string[]> {
  const all = await readdir(folder, { withFileTypes: true });
  const entries = all.filter(({ name }) => !BYSTANDER.test(name));
  const pathsOf = (some: typeof all): string[] => some.map(({ name }) => join(folder, name)).sort();

  const own = entries.filter((entry) => entry.isDirectory() && MAILDIR_FOLDERS.includes(entry.name));
  // An archive may have dropped the empty ones, so `cur` alone makes a Maildir.
  if (own.length > 1 || own.some(({ name }) => name === 'cur')) {
    const delivered = await Promise.all(pathsOf(own.filter(({ name }) => name !== 'tmp')).map(entriesOf));
    // The server's index files lie beside `cur`.
    const others = entries.filter(
      (entry) => !own.includes(entry) && (entry.isDirectory() || /\.(eml|mbox|msg)$/i.test(entry.name)),
    );
    return [...(await byArrival(delivered.flat())), ...pathsOf(others)];
  }

  // Thunderbird keeps an empty mbox, with its index, for a folder that has no mail.
  const names = new Set(all.map(({ name }) => name));
  const paths: string[] = [];
  for (const path of pathsOf(entries)) {
    if (!names.has(`${basename(path)}.msf`) || (await stat(path)).size > 0) paths.push(path);
  }
  return paths;
}

/** A Maildir name starts with the second of delivery, and often has its microsecond after an `M`. */
async function byArrival(paths: string[]): Promise<string[]> {
  const arrivals: { path: string; at: number }[] = [];
  for (const path of paths) {
    const [, seconds, micros = 0] = /^(\d{9,10})\.(?:[^.M]*M(\d+))?/.exec(basename(path)) ?? [];
    const at = seconds ? Number(seconds) * 1e6 + Number(micros) : (await stat(path)).mtimeMs * 1000;
    arrivals.push({ path, at });
  }
  const { compare } = new Intl.Collator('en', { numeric: true });
  return arrivals
    .sort((a, b) => a.at - b.at || compare(basename(a.path), basename(b.path)))
    .map(({ path }) => path);
}
