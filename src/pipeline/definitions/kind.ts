import type { z } from 'zod';
import type { Services } from '../services.ts';

/** All that definitions can change. */
export type Setup = Pick<Services, 'config' | 'templates' | 'automation'>;

/** One sort of definition. Its methods refuse with a `UserError`. */
export interface DefinitionKind<Value = unknown> {
  schema: z.ZodType<Value>;
  /** The names that the config file has taken. It is given the setup without any of the console's. */
  namesInFile(file: Setup): string[];
  /** Checks it against the rest, and gives the parts of the setup that it changes. The given ones must stay as they are. */
  add(setup: Setup, name: string, value: Value): Partial<Setup> | Promise<Partial<Setup>>;
  /** Checks that need the desk or the database, and so run only on a save. */
  checkSave?(services: Services, name: string, value: Value): Promise<void>;
  checkDelete?(services: Services, name: string): Promise<void>;
}
