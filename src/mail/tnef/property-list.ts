import type { Cursor } from './cursor.ts';
import { TYPE, type Properties } from './mapi.ts';

/** The bytes that a value of each fixed-size type takes, with its padding. */
const SIZES: Record<number, number> = {
  1: 4,
  2: 4,
  3: 4,
  4: 4,
  5: 8,
  6: 8,
  7: 8,
  10: 4,
  11: 4,
  20: 8,
  64: 8,
  72: 16,
};
const SIZED_TYPES: number[] = Object.values(TYPE);
const MULTIPLE = 0x1000;
const FIRST_NAMED_ID = 0x8000;

/** MS-OXTNEF 2.1.3.4. Of a property with several values, the last is kept. */
export function readPropertyList(cursor: Cursor, into: Properties): Properties {
  for (let left = cursor.uint(4); left > 0; left--) {
    const flaggedType = cursor.uint(2);
    const type = flaggedType & ~MULTIPLE;
    const id = cursor.uint(2);
    if (id >= FIRST_NAMED_ID) passName(cursor);
    const size = SIZES[type];
    if (!size && !SIZED_TYPES.includes(type)) throw new Error(`a property has the unknown type ${type}`);
    for (let values = size && type === flaggedType ? 1 : cursor.uint(4); values > 0; values--) {
      into.set(id, { type, bytes: cursor.takePadded(size ?? cursor.uint(4)) });
    }
  }
  return into;
}

/** A GUID, and then a number or a string. */
function passName(cursor: Cursor): void {
  cursor.take(16);
  const isString = cursor.uint(4) !== 0;
  const numberOrLength = cursor.uint(4);
  if (isString) cursor.takePadded(numberOrLength);
}
