import { readPlain } from '../../config/document/plain.ts';
import { messageOf } from '../../platform/errors.ts';
import type { Setup } from './kind.ts';
import { DEFINITION_KINDS } from './kinds.ts';
import type { Version } from './store.ts';

export interface Skipped {
  kind: string;
  name: string;
  problem: string;
}

export interface Combined extends Setup {
  skipped: Skipped[];
}

/** The config file with the console's definitions added. One that does not fit is left out. */
export async function combine(file: Setup, stored: Version[]): Promise<Combined> {
  let setup: Setup = file;
  const skipped: Skipped[] = [];

  for (const [kind, rules] of Object.entries(DEFINITION_KINDS)) {
    const taken = rules.namesInFile(file);
    for (const { name, body } of stored.filter((version) => version.kind === kind)) {
      if (body === null || taken.includes(name)) continue;
      try {
        setup = { ...setup, ...(await rules.add(setup, name, readPlain(body, rules.schema))) };
      } catch (error) {
        skipped.push({ kind, name, problem: messageOf(error) });
      }
    }
  }
  return { ...setup, skipped };
}
