import { createHash } from 'node:crypto';

/** Gives the same throws for the same seed. */
export function dice(seed) {
  let throws = 0;
  const below = (limit) => createHash('sha256').update(`${seed}:${throws++}`).digest().readUInt32BE() % limit;
  return {
    below,
    pick: (items) => items[below(items.length)],
    shuffle(items) {
      const left = [...items];
      return items.map(() => left.splice(below(left.length), 1)[0]);
    },
  };
}
