import { z } from 'zod';
import type { Applied, NewNote } from '../../../desk/change.ts';
import { planNote } from '../../../triage/changes/note.ts';
import { noteBody, technicianBody } from '../../../triage/content/body.ts';
import { cut } from '../../../triage/content/content.ts';
import { defineAction, type StepContext } from '../../action.ts';
import { fit } from './content.ts';
import { choose, fill, oneLine, optional, refuse } from './keys.ts';
import { targetOf, ticketKey, type Found } from './target.ts';

interface Keys {
  title?: string;
  text?: string;
  status?: string;
  noteType?: string;
  internal?: boolean;
}

export const addNote = defineAction({
  name: 'add-note',
  acts: true,
  settings: z.strictObject({
    ticket: ticketKey,
    title: optional,
    text: optional,
    status: optional,
    noteType: optional,
    internal: z.boolean().optional(),
  }),
  async run(settings, step) {
    const keys = fill(settings, step.scope);
    return writeNote(step, await targetOf(step, keys.ticket), keys);
  },
});

export async function writeNote(step: StepContext, found: Found, keys: Keys): Promise<Applied> {
  const { reader } = step.desk;
  const choices = await reader.choices();
  const usual = await usualNote(step, found, keys.text);
  const internal = keys.internal ?? usual.internal;
  const target = await step.desk.apply(
    {
      ...usual,
      internal,
      title: cut(oneLine(keys.title ?? usual.title), reader.limits.noteTitle, '…'),
      status: choose('status', keys.status, choices.statuses[found.target.kind]) ?? usual.status,
      noteType: choose('note type', keys.noteType, choices.noteTypes) ?? usual.noteType,
    },
    { inOwnName: !found.bySender },
  );
  step.remark(`It adds ${internal ? 'an internal' : 'a'} note to ${target.number}.`);
  return target;
}

async function usualNote(step: StepContext, found: Found, given: string | undefined): Promise<NewNote> {
  const { target, technician, contact, bySender } = found;
  const { mail, desk } = step;
  const body =
    given ??
    (mail
      ? (technician ? technicianBody : noteBody)(mail.facts)
      : refuse('Without a mail, a note needs a "text".'));
  const author = mail?.claim.address ?? null;
  if (mail && bySender) return planNote(mail.facts, target, { author, technician, contact, body });

  return {
    type: 'note',
    target,
    ...fit(step, { body, limit: desk.reader.limits.note }),
    title: mail?.facts.email.subject || 'Note',
    noteType: null,
    author,
    technician,
    contact,
    internal: true,
    status: null,
  };
}
