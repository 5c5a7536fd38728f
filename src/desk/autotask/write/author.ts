import type { Technician } from '../../records.ts';
import { Rejected } from '../api/errors.ts';
import type { Job } from './job.ts';

/** Whom to write as: a technician by a header, a contact by a field, or with neither the API user. */
export interface Acting {
  as?: number;
  contactId?: number;
}

export const actingAs = (technician: Technician | null, contactId: number | null = null): Acting | null =>
  technician ? { as: technician.id } : contactId === null ? null : { contactId };

/**
 * Writes as the person, or failing that as the API user, for which `send` is given `null`.
 * Autotask's words for this refusal are not documented, so only the second try tells what was refused.
 */
export async function writeAs<Result>(
  { connection, quirks }: Job,
  entity: string,
  acting: Acting | null,
  send: (acting: Acting | null) => Promise<Result>,
): Promise<Result> {
  // Each technician's security level decides for them; the API user's decides for all contacts.
  const who = acting?.as === undefined ? 'a contact' : `resource ${acting.as}`;
  const quirk = `${entity} as ${who}`;
  if (!acting || !connection.impersonate || quirks.has(quirk)) return send(null);

  try {
    return await send(acting);
  } catch (error) {
    if (!(error instanceof Rejected)) throw error;
    const result = await send(null);
    quirks.learn(quirk, `Autotask refuses ${quirk}, so the API user writes them: ${error.message}`);
    return result;
  }
}

/** The text under a line that names its author. The line gives way if both do not fit. */
export function signed(text: string, author: { name?: string; email: string } | null, limit: number): string {
  if (!author) return text;
  const { name, email } = author;
  const whole = `From ${name && name !== email ? `${name} (${email})` : email}:\n\n${text}`;
  return whole.length <= limit ? whole : text;
}
