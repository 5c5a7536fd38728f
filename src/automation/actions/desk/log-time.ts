import { z } from 'zod';
import type { NewTimeEntry } from '../../../desk/change.ts';
import type { Target, Technician } from '../../../desk/records.ts';
import { hoursOf, rulesForTimeOn } from '../../../timesheets/rules.ts';
import { planTimeEntry, startOf } from '../../../triage/changes/time-entry.ts';
import { readHours } from '../../../triage/indicators/hours.ts';
import { quoted } from '../../../triage/names.ts';
import { requireProof } from '../../../triage/sender/proof.ts';
import { defineAction, type StepContext } from '../../action.ts';
import { fit } from './content.ts';
import { choose, fill, line, optional, refuse } from './keys.ts';
import { runStart } from './run-start.ts';
import { targetOf, technicianAt, ticketKey } from './target.ts';

type Work = Pick<NewTimeEntry, 'target' | 'technician' | 'role' | 'hours'>;

export const logTime = defineAction({
  name: 'log-time',
  acts: true,
  settings: z.strictObject({
    ticket: ticketKey,
    hours: line,
    technician: optional,
    role: optional,
    text: optional,
    workType: optional,
    status: optional,
    internal: z.boolean().optional(),
  }),

  async run(settings, step) {
    const keys = fill(settings, step.scope);
    const { target, bySender } = await targetOf(step, keys.ticket);
    if (target.kind === 'project') refuse(`${target.number} is a project. Log time on one of its tasks.`);
    const technician = await whoWorked(step, keys.technician, target);
    const hours =
      readHours(keys.hours) ??
      refuse(`${quoted(keys.hours)} is not a time under 24 hours. Write it as 0.5, 1:30, 90m or 1h30.`);
    const role =
      choose(`role of ${technician.name} called`, keys.role, technician.roles) ??
      technician.roles[0] ??
      refuse(`${technician.name} holds no role to log time under.`);

    const choices = await step.desk.reader.choices();
    const usual = await usualEntry(step, { target, technician, role, hours }, keys.text);
    const written = await step.desk.apply(
      {
        ...usual,
        internal: keys.internal ?? usual.internal,
        workType: choose('work type', keys.workType, choices.workTypes) ?? usual.workType,
        status: choose('status', keys.status, choices.statuses[target.kind]) ?? usual.status,
      },
      { inOwnName: !bySender },
    );
    step.remark(`It logs ${usual.hours} h on ${target.number} for ${technician.name}, as ${role}.`);
    return { ...written, hours: usual.hours, technician: technician.email, role };
  },
});

/** A rule that names the sender's own address has only the From line for it, so that needs proof too. */
async function whoWorked(
  step: StepContext,
  address: string | undefined,
  target: Target,
): Promise<Technician> {
  const { mail } = step;
  const technician = address ? await technicianAt(step, address) : mail?.claim.technician;
  if (!technician) refuse('Name a "technician": time is booked to a sender only if they are one.');
  if (mail && technician.id === mail.claim.technician?.id) await requireProof(mail.facts, technician, target);
  return technician;
}

async function usualEntry(step: StepContext, work: Work, text: string | undefined): Promise<NewTimeEntry> {
  const { target, technician, role, hours } = work;
  if (step.mail) {
    const { facts } = step.mail;
    const email = { ...facts.email, reply: text ?? facts.email.reply };
    return planTimeEntry({ ...facts, email }, target, technician, { hours, role, status: null });
  }

  const { config } = step.tools;
  const rules = await rulesForTimeOn({ config, database: step.sql }, target);
  const rounded = hoursOf(hours, config, rules?.roundUpTo);
  const content = fit(step, { body: text ?? target.title, limit: step.desk.reader.limits.summary });
  const endedAt = await runStart(step);
  return {
    type: 'time-entry',
    ...work,
    hours: rounded,
    startedAt: startOf(endedAt, { worked: hours, hours: rounded }, config.timezone),
    endedAt,
    text: content.text,
    files: content.files,
    workType: target.workType,
    status: null,
    internal: true,
  };
}
