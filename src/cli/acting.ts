import { z } from 'zod';
import { mailAddress } from '../config/values.ts';
import type { Services } from '../pipeline/services.ts';
import type { Person } from '../timesheets/people.ts';
import { readArguments } from './access.ts';
import type { Options } from './options.ts';
import { withServices } from './services.ts';

export type Acting = Options & { as?: string };

/** Whoever can run a command has the database, and so counts as an admin. `--as` gives them a name. */
export function withPerson(
  options: Acting,
  work: (services: Services, person: Person) => Promise<void>,
): Promise<void> {
  const { as } = readArguments(z.object({ as: mailAddress.optional() }), options);
  return withServices(options, (services) =>
    work(services, { name: as ?? 'command line', email: as ?? null, role: 'admin' }),
  );
}
