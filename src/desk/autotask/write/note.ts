import type { NewNote } from '../../change.ts';
import { actingAs, signed, writeAs, type Acting } from './author.ts';
import { create, ENTITIES, equals, idsOf, notBefore, publishFor, sameText, type Body } from './entities.ts';
import type { Job, Part } from './job.ts';
import { checked, choose, usualValue } from './values.ts';

const NOTE_LENGTH = 32_000;

/** "Task Notes", the type that Autotask's own mail processing writes. */
const USUAL_TYPE = 3;

/** Autotask refuses an empty note or summary, which is what a mail of indicators alone leaves. */
export const NO_TEXT = '(No text)';

export function notePart(job: Job, note: NewNote): Part {
  const { api, journal, key } = job;
  const { target } = note;
  const { entity, notes, parent } = ENTITIES[target.kind];
  const text = note.text.trim() ? note.text : NO_TEXT;
  const title = note.title.trim() || 'Note';
  const publish = publishFor(note.internal);
  const signedText = signed(text, authorOf(note), NOTE_LENGTH);
  const ready = noteBody(job, note, { [parent]: target.id, title, description: text, publish });

  async function send(acting: Acting | null): Promise<number> {
    const body = {
      ...(await ready),
      description: acting ? text : signedText,
      createdByContactID: acting?.contactId,
    };
    return create(api, `${entity}/${target.id}/Notes`, body, { as: acting?.as });
  }

  const isOurs = (record: Body): boolean =>
    record.publish === publish &&
    sameText(record.title, title) &&
    (sameText(record.description, signedText) ||
      (sameText(record.description, text) && isBy(record, actingFor(job, note))));

  async function run(): Promise<void> {
    await journal.once(key, 'note', {
      likeness: [notes, target.id],
      write: () => writeAs(job, notes, actingFor(job, note), send),
      async look(since) {
        const filter = [equals(parent, target.id), notBefore('createDateTime', since)];
        return idsOf((await api.all<Body>(notes, filter)).filter(isOurs));
      },
    });
  }
  return { what: `the note on ${target.number}`, ready, run };
}

/** Autotask lets a contact be the author only of what they could see: a public note at their own company. */
export function actingFor(
  { contactId }: Job,
  { technician, contact, target, internal }: NewNote,
): Acting | null {
  const isActive = contact?.id === null || contact?.active;
  const mayAct = isActive && !internal && contact?.company.id === target.company.id;
  return actingAs(technician, mayAct ? contactId : null);
}

const authorOf = ({ technician, contact, author }: NewNote): { name?: string; email: string } | null =>
  technician ?? contact ?? (author ? { email: author } : null);

const isBy = (record: Body, acting: Acting | null): boolean =>
  acting?.as === undefined
    ? acting !== null && record.createdByContactID === acting.contactId
    : [record.creatorResourceID, record.impersonatorCreatorResourceID].includes(acting.as);

async function noteBody({ reference }: Job, { target, noteType }: NewNote, fields: Body): Promise<Body> {
  const { notes } = ENTITIES[target.kind];
  // A mailbox names one type for all its notes, but tasks and projects have lists of their own.
  const chosen =
    target.kind === 'ticket'
      ? await choose(reference, notes, 'noteType', noteType)
      : await reference.valueOf(notes, 'noteType', noteType ?? '');

  return checked(reference, notes, {
    ...fields,
    noteType: chosen ?? (await usualValue(reference, notes, 'noteType', USUAL_TYPE)),
    isAnnouncement: target.kind === 'project' ? false : undefined,
  });
}
