import { randomInt } from 'node:crypto';
import { parseArgs } from 'node:util';

const { values } = parseArgs({
  options: {
    seed: { type: 'string', default: String(randomInt(2 ** 31)) },
    rounds: { type: 'string', default: '10' },
  },
});
if (!/^\d+$/.test(values.seed) || !/^[1-9]\d*$/.test(values.rounds)) {
  console.error('Give whole numbers, as in: npm run test:faults -- --seed 7 --rounds 10');
  process.exit(1);
}

console.error(`Seed ${values.seed}, rounds: ${values.rounds}`);
Object.assign(process.env, { FAULT_SEED: values.seed, FAULT_ROUNDS: values.rounds });
process.argv.splice(2, Infinity, 'system', 'test/system/faults.test.js');
await import('./test.mjs');
