import type { FastifyRequest } from 'fastify';
import { z } from 'zod';
import { mailsById, type MailRow } from '../../../pipeline/results.ts';
import { UserError } from '../../../platform/errors.ts';
import { mailCount } from './outcome.ts';

const MOST_CHOSEN = 100;

/** The mail that the address names. */
export async function mailAt({ params, services }: FastifyRequest): Promise<MailRow | undefined> {
  const { id } = z.object({ id: z.string() }).parse(params);
  return /^\d{1,9}$/.test(id) ? (await mailsById(services.database, [Number(id)]))[0] : undefined;
}

export interface ChosenMail {
  mail: MailRow;
  /** The run that the user saw. */
  run: number;
}

/** The mails that fields such as `mail-42=1` name, oldest first, so that a conversation keeps its order. */
export async function chosenMails({ services }: FastifyRequest, fields: unknown): Promise<ChosenMail[]> {
  const runs = new Map(
    Object.entries(z.record(z.string(), z.unknown()).parse(fields ?? {}))
      .filter(([name]) => /^mail-\d{1,9}$/.test(name))
      .map(([name, run]) => [Number(name.slice('mail-'.length)), Number(run)]),
  );
  if (runs.size > MOST_CHOSEN) throw new UserError(`Choose ${MOST_CHOSEN} mails at most.`);
  const mails = await mailsById(services.database, [...runs.keys()]);
  if (mails.length === 0) throw new UserError('Choose at least one mail.');
  return mails.map((mail) => ({ mail, run: runs.get(mail.id) ?? 0 }));
}

export function requireSameRun({ mail, run }: ChosenMail): void {
  if (mail.run !== run) {
    throw new UserError(
      `Mail ${mail.id} has been released or replayed since this page was loaded. Look at it again.`,
    );
  }
}

/** Goes on past a mail that is refused, and says what was done. If none was, it throws. */
export async function actOnEach(
  chosen: ChosenMail[],
  done: string,
  act: (mail: MailRow) => Promise<void>,
): Promise<string> {
  const refusals: string[] = [];
  for (const one of chosen) {
    try {
      requireSameRun(one);
      await act(one.mail);
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      refusals.push(error.message);
    }
  }
  if (refusals.length === chosen.length) throw new UserError(refusals.slice(0, 5).join('\n'));
  const rest = refusals.length > 0 ? ` Left ${refusals.length} alone. ${refusals[0]}` : '';
  return `${done} ${mailCount(chosen.length - refusals.length)}.${rest}`;
}
