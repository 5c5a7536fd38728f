import { z } from 'zod';
import { mailAddress } from '../config/values.ts';
import { technicianAt } from '../pipeline/by-hand/look-up.ts';
import type { Services } from '../pipeline/services.ts';
import { UserError } from '../platform/errors.ts';
import { NotAllowed, type Person } from '../timesheets/people.ts';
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
  return withServices(options, async (services) => {
    if (as && !(await isKnown(services, as)))
      throw new UserError(
        `--as: ${as} is not an active user or technician, nor listed in timesheets.approvers.`,
      );
    try {
      await work(services, { name: as ?? 'command line', email: as ?? null, role: 'admin' });
    } catch (error) {
      if (as || !(error instanceof NotAllowed)) throw error;
      throw new UserError(`${error.message} Say who you are with --as EMAIL.`, { cause: error });
    }
  });
}

/** The address goes on record as who approved or entered time, so a slip in it must not pass. */
async function isKnown({ config, database, desk }: Services, email: string): Promise<boolean> {
  if (config.timesheets.approvers.includes(email)) return true;
  const users = await database.query('SELECT FROM console_user WHERE email = $1 AND active', [email]);
  return users.length > 0 || (await technicianAt(desk.reader(), email)) !== null;
}
