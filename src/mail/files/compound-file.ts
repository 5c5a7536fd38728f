import { Reader, type CFolder, type Property } from '@kenjiuno/msgreader/lib/Reader.js';

/** The reader's private methods that follow a link from the file. */
interface Links {
  getNextBlockInner(block: number, table: number[]): number;
  getBlockAt(block: number): Int32Array;
  createPropertyHierarchy(entries: Property[], folder: Property): void;
}

const SMALLEST_BLOCK = 64;

/**
 * Opens the container of a .msg file (MS-CFB). The library follows a loop in a damaged file for ever, so
 * its steps are counted here, against more than a sound file of this size can need.
 */
export function openCompoundFile(bytes: Buffer): CFolder {
  const reader = new Reader(new DataView(new Uint8Array(bytes).buffer));
  let stepsLeft = (4 * bytes.length) / SMALLEST_BLOCK;
  const counted = <T>(step: T): T => {
    if (--stepsLeft < 0) throw new Error('its blocks form a loop');
    return step;
  };

  const links = reader as unknown as Links;
  const original = Reader.prototype as unknown as Links;
  links.getNextBlockInner = (block, table) => counted(original.getNextBlockInner.call(reader, block, table));
  links.getBlockAt = (block) => counted(original.getBlockAt.call(reader, block));
  links.createPropertyHierarchy = (entries, folder) => {
    if (folder === entries[0]) checkTree(entries, bytes.length);
    original.createPropertyHierarchy.call(reader, entries, folder);
  };
  reader.parse();
  return reader.rootFolder();
}

function checkTree(entries: Property[], fileSize: number): void {
  const reached = new Set([0]);
  let bytes = 0;
  for (const index of reached) {
    const entry = entries[index];
    if (!entry) throw new Error('it is cut short');
    if (index > 0) bytes += entry.sizeBlock >>> 0;
    if (bytes > fileSize) throw new Error('it is cut short');
    for (const link of [entry.previousProperty, entry.nextProperty, entry.childProperty]) {
      if (reached.has(link)) throw new Error('its entries form a loop');
      if (link !== -1) reached.add(link);
    }
  }
}
