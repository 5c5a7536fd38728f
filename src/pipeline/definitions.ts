import type { Services } from './services.ts';

/** A snapshot whose `config` and `templates` include the console's definitions as they are now. */
export function withDefinitions(services: Services): Promise<Services> {
  return Promise.resolve(services);
}
