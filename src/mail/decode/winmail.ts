import { MAX_PARTS } from '../limits.ts';
import type { FilePart } from './parts.ts';

export interface Unpacked {
  text: string | null;
  html: string | null;
  files: FilePart[];
}

/** Compressed RTF can grow, so a mail cannot have us open any number of them. */
const MOST_OPENED = 5;

const isWinmail = ({ type, name = '' }: FilePart): boolean =>
  /ms-tnef$/.test(type) || /^winmail\.dat$/i.test(name);

/** Puts the files in a winmail.dat in its place, and gives its body. One that cannot be read stays. */
export async function unpackWinmail(files: FilePart[]): Promise<Unpacked> {
  const result: Unpacked = { text: null, html: null, files };
  for (const packed of files.filter(isWinmail).slice(0, MOST_OPENED)) {
    const { BadTnef, readTnef } = await import('../tnef/read-tnef.ts');
    try {
      const inside = readTnef(packed.content);
      if (result.files.length + inside.files.length > MAX_PARTS) continue;
      result.files = result.files.flatMap((file): FilePart[] => (file === packed ? inside.files : [file]));
      result.text ??= inside.text;
      result.html ??= inside.html;
    } catch (error) {
      if (!(error instanceof BadTnef)) throw error;
    }
  }
  return result;
}
