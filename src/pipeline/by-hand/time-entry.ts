import { z } from 'zod';
import { label, mailAddress } from '../../config/values.ts';
import type { Applied, NewTimeEntry } from '../../desk/change.ts';
import type { DeskReader } from '../../desk/desk.ts';
import type { Technician } from '../../desk/records.ts';
import { HOUR, MINUTE, SECOND } from '../../platform/time.ts';
import { timeEntryKind } from '../../triage/changes/time-entry.ts';
import { readHours, roundHours } from '../../triage/indicators/hours.ts';
import { named, quoted } from '../../triage/names.ts';
import type { Services } from '../services.ts';
import { chosen, fitting, refuse, requireTechnician, statusNamed, targetAt, type Author } from './look-up.ts';
import { longText, mailboxesFor, moment, writeToDesk } from './writing.ts';

export const timeEntrySchema = z.strictObject({
  hours: z.union([z.number(), label]).describe('Over 0 and under 24: 0.5, "0,5", "1:30", "90m" or "1h30".'),
  summary: longText.optional().describe("By default the ticket's title."),
  role: label.optional().describe("By default the technician's first."),
  workType: label.optional(),
  endedAt: moment.optional().describe('By default now.'),
  internal: z.boolean().optional().describe("By default as the mailbox's `publish` says, or else true."),
  status: label.optional().describe('The status to leave the ticket in.'),
  technician: mailAddress.optional().describe('Only an admin may name another technician.'),
});

/** Rounding, the ban on completed tickets and the defaults are those of the target's mailbox. */
export async function logTime(
  services: Services,
  author: Author,
  number: string,
  input: z.output<typeof timeEntrySchema>,
): Promise<Applied & { hours: number }> {
  const desk = services.desk.reader();
  const target = await targetAt(desk, number);
  if (target.kind === 'project') refuse('A project takes no time. Log it on one of its tasks.');

  const mailboxes = await mailboxesFor(services, target.number);
  const rules = mailboxes.map((mailbox) => mailbox[timeEntryKind(target)]).find(Boolean);
  if (target.closed && rules?.allowOnCompleted === false)
    refuse(`${target.number} is complete, and takes no more time. Reopen it first.`);

  const technician = await whoWorked(desk, author, input.technician);
  const hours = hoursOf(String(input.hours), rules?.roundUpTo);
  const endedAt = new Date(input.endedAt ?? Date.now());
  if (endedAt.getTime() > Date.now() + 15 * MINUTE)
    refuse('That time ends in the future. Log it once it is worked.');
  const { workTypes } = await desk.choices();

  const entry: NewTimeEntry = {
    type: 'time-entry',
    target,
    technician,
    role: roleOf(technician, input.role),
    hours,
    startedAt: new Date(endedAt.getTime() - Math.max(1, Math.round(hours * 3600)) * SECOND),
    endedAt,
    text: fitting('summary', input.summary || target.title, desk.limits.summary),
    workType: chosen('work type', input.workType ?? rules?.workType, workTypes) ?? target.workType,
    status: (await statusNamed(desk, target.kind, input.status)) ?? null,
    internal: input.internal ?? rules?.publish !== 'all',
    files: [],
  };
  return { ...(await writeToDesk(services, (applying) => services.desk.apply(entry, applying))), hours };
}

function whoWorked(desk: DeskReader, author: Author, given: string | undefined): Promise<Technician> {
  if (given && given !== author.email && author.role !== 'admin')
    refuse('Only an admin may log time for another technician.');
  const email =
    given ??
    author.email ??
    refuse('This token belongs to no user. Use one that does, or have an admin name the technician.');
  return requireTechnician(desk, email);
}

function roleOf({ name, roles }: Technician, given: string | undefined): string {
  const first = roles[0] ?? refuse(`${name} holds no role to log time under. Have one added on the desk.`);
  if (given === undefined) return first;
  return (
    named(roles, given) ?? refuse(`${name} holds no role ${quoted(given)}. Use one of: ${roles.join(', ')}.`)
  );
}

function hoursOf(text: string, stepMs: number | undefined): number {
  const hours =
    readHours(text.replace(/^(\d*\.\d{6})\d+$/, '$1')) ??
    refuse(
      `${quoted(text)} is not a time over 0 and under 24 hours. Write it as .5, 0,5, 1:30, 90m, 1h30 or 1.5h.`,
    );
  if (!stepMs) return hours;
  const steps = Math.max(1, Math.ceil((Math.round(hours * 3600) * SECOND) / stepMs));
  const rounded = roundHours((steps * stepMs) / HOUR);
  return rounded < 24 ? rounded : refuse('Rounded up, that time is 24 hours or more. Log it as two entries.');
}
