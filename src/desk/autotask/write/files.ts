import { extname } from 'node:path';
import type { Change, NewFile } from '../../change.ts';
import { Rejected } from '../api/errors.ts';
import { actingAs, writeAs, type Acting } from './author.ts';
import {
  create,
  cutTo,
  ENTITIES,
  equals,
  idsOf,
  notBefore,
  publishFor,
  sameText,
  type Body,
} from './entities.ts';
import { targetIdOf, type Job, type Part } from './job.ts';
import { actingFor } from './note.ts';

/** Autotask says "6 to 7 MB". */
const MOST_MEGABYTES = 6;
const NAME_LENGTH = 255;

/** The attachment's id, or why Autotask would not have it. */
type Uploaded = number | string;

export const fileParts = (job: Job, change: Change): Part[] =>
  change.files.map((file, index) => ({
    what: `the file ${file.name}`,
    async run() {
      const isTooBig = file.content.length > MOST_MEGABYTES * 1024 * 1024;
      const uploaded = isTooBig
        ? `Autotask takes files of up to ${MOST_MEGABYTES} MB.`
        : await upload(job, change, file, `file ${index + 1}`);
      if (typeof uploaded === 'number') return true;

      job.warnings.push({ code: 'file-refused', message: `${file.name} was not attached. ${uploaded}` });
      return false;
    },
  }));

function upload(job: Job, change: Change, file: NewFile, step: string): Promise<Uploaded> {
  const { api, journal, key } = job;
  const { entity, files } = ENTITIES[change.type === 'ticket' ? 'ticket' : change.target.kind];
  const id = targetIdOf(job);
  const title = fitName(file.name);
  const publish = publishFor(change.internal);
  const author = change.type === 'note' ? actingFor(job, change) : actingAs(change.technician);

  function send(acting: Acting | null): Promise<number> {
    const data = file.content.toString('base64');
    const body = {
      attachmentType: 'FILE_ATTACHMENT',
      fullPath: title,
      title,
      publish,
      data,
      attachedByContactID: acting?.contactId,
    };
    return create(api, `${entity}/${id}/Attachments`, body, { as: acting?.as, uploadBytes: data.length });
  }

  return journal.once<Uploaded>(key, step, {
    likeness: [files, id, title],
    write: () =>
      writeAs(job, files, author, send).catch((error: unknown) => {
        if (error instanceof Rejected && error.kind === 'invalid') return error.message;
        throw error;
      }),
    async look(since) {
      const filter = [equals('parentID', id), notBefore('attachDate', since)];
      const records = await api.all<Body>(files, filter, ['id', 'title']);
      return idsOf(records.filter((record) => sameText(record.title, title)));
    },
  });
}

/** Keeps the ending, by which Autotask and the reader's computer know the type. */
function fitName(name: string): string {
  if (name.length <= NAME_LENGTH) return name;
  const ending = cutTo(extname(name), 16);
  return cutTo(name, NAME_LENGTH - ending.length) + ending;
}
