import { withEvents } from '../automation/triggers/desk-events.ts';
import type { Config } from '../config/config.ts';
import type { Desk } from '../desk/desk.ts';
import { withTimeSheets } from '../timesheets/desk.ts';
import { combine, type Combined } from './definitions/combine.ts';
import type { Setup } from './definitions/kind.ts';
import { lastChange, latestVersions } from './definitions/store.ts';
import type { Services } from './services.ts';

interface Memory {
  file: Setup;
  latest?: { change: number; combined: Promise<Combined> };
}

/** By the file's config, and by each config made from it, so that a snapshot can be brought up to date too. */
const memories = new WeakMap<Config, Memory>();

/** What a wrapped desk wraps, and the setup that it was wrapped for. */
const wrappings = new WeakMap<Desk, { plain: Desk; setup: Setup }>();

function memoryOf({ config, templates, automation }: Setup): Memory {
  const memory = memories.get(config) ?? { file: { config, templates, automation } };
  memories.set(config, memory);
  return memory;
}

/** The setup as the config file alone has it. */
export const fileSetup = (setup: Setup): Setup => memoryOf(setup).file;

/**
 * A snapshot whose `config`, `templates` and `automation` include the console's definitions as they are now,
 * and whose `desk` keeps time sheets, and raises events if a workflow listens for them.
 */
export async function withDefinitions<Given extends Services>(services: Given): Promise<Given> {
  const setup = await currentSetup(services);
  const { config, templates, automation } = setup;
  const current = { ...services, config, templates, automation };
  const wrapping = wrappings.get(services.desk);
  if (wrapping?.setup === setup) return current;

  const plain = wrapping?.plain ?? services.desk;
  const desk = withEvents({ ...current, desk: withTimeSheets(plain, config, services.database) }, automation);
  wrappings.set(desk, { plain, setup });
  return { ...current, desk };
}

/** It costs one small query unless something has changed. */
export async function currentSetup(services: Services): Promise<Combined> {
  const memory = memoryOf(services);
  const change = await lastChange(services.database);
  if (memory.latest?.change !== change) {
    const combined = rebuild(memory, services);
    memory.latest = { change, combined };
    combined.catch(() => delete memory.latest);
  }
  return memory.latest.combined;
}

async function rebuild(memory: Memory, { database, log }: Services): Promise<Combined> {
  const combined = await combine(memory.file, await latestVersions(database));
  memories.set(combined.config, memory);
  for (const { kind, name, problem } of combined.skipped) {
    log.warn(`The ${kind} "${name}" from the console is skipped: ${problem}`);
  }
  return combined;
}
