import { Outage, Refused } from '../../../platform/errors.ts';
import type { Target } from '../../records.ts';
import { NotSent, Rejected } from '../api/errors.ts';
import { ENTITIES, fetchRecord, sameText, sameTime, type Body } from './entities.ts';
import type { Job, Part } from './job.ts';
import { choose, sameName, type UserDefinedValue } from './values.ts';

type Which = Pick<Target, 'kind' | 'id'>;

/** Sets these fields and no others, once: a repeat could undo what a person has done since. */
export async function amend(
  job: Job,
  step: string,
  target: Which,
  changes: Body | Promise<Body>,
): Promise<void> {
  const { entity } = ENTITIES[target.kind];
  await job.journal.once(job.key, step, {
    write: async () => send(job, target, await changes).then(() => true),
    async look() {
      try {
        return holds(await fetchRecord(job.api, entity, target.id), await changes) ? [true] : [];
      } catch (error) {
        // A deleted record would be looked for without end. The repeat meets the same refusal, and reports it.
        if (error instanceof Refused) return [];
        throw error;
      }
    },
  });
}

export function statusParts(job: Job, target: Target, status: string | null | undefined): Part[] {
  if (!status || sameName(status, target.status)) return [];
  const ready = choose(job.reference, ENTITIES[target.kind].entity, 'status', status).then((value) => ({
    status: value,
  }));

  async function run(): Promise<void> {
    await amend(job, 'status', target, ready);
    job.view &&= { ...job.view, status: status ?? null };
  }
  return [{ what: `the status ${status}`, ready, run }];
}

async function send(job: Job, { kind, id }: Which, changes: Body): Promise<void> {
  const { api, connection, quirks } = job;
  const { entity } = ENTITIES[kind];
  const fresh = (): Promise<Body> => beforeWriting(fetchRecord(api, entity, id));
  const path = kind === 'task' ? `Projects/${Number((await fresh()).projectID)}/Tasks` : entity;
  const quirk = `PATCH on ${entity}`;

  if (connection.updateMethod === 'patch' && !quirks.has(quirk)) {
    try {
      return void (await api.send('PATCH', path, { ...changes, id }));
    } catch (error) {
      if (!(error instanceof Rejected && error.kind === 'method')) throw error;
      quirks.learn(quirk, `Autotask refuses ${quirk}, so whole records are sent with PUT.`);
    }
  }
  // The record is read last, to leave the least time for someone else's edit to be overwritten.
  const writable = await beforeWriting(writableIn(job, entity));
  await api.send('PUT', path, { ...wholeRecord(await fresh(), changes, writable), id });
}

/** A failed read leaves no doubt about the write that was to follow it. */
const beforeWriting = <T>(reading: Promise<T>): Promise<T> =>
  reading.catch((error: unknown) => {
    if (!(error instanceof Outage) || error instanceof NotSent) throw error;
    throw new NotSent(error.message, { cause: error, retryAfterMs: error.retryAfterMs });
  });

interface Writable {
  field: (name: string) => boolean;
  userDefined: (name: string) => boolean;
}

/** A field that is newer than the cached list counts as writable, or the PUT would empty it. */
async function writableIn({ reference }: Job, entity: string): Promise<Writable> {
  const among = (fields: { name: string; isReadOnly: boolean; isRequired: boolean }[]) => (name: string) =>
    !fields.some((field) => field.name === name && field.isReadOnly && !field.isRequired);
  return {
    field: among(await reference.fields(entity)),
    userDefined: among(await reference.userDefinedFields(entity)),
  };
}

/** PUT empties every writable field that it is not given. */
function wholeRecord(record: Body, changes: Body, writable: Writable): Body {
  const changed = userDefinedIn(changes);
  const kept = userDefinedIn(record).filter(
    ({ name }) => writable.userDefined(name) && !changed.some((field) => field.name === name),
  );
  return {
    ...Object.fromEntries(Object.entries(record).filter(([name]) => writable.field(name))),
    ...Object.fromEntries(given(changes)),
    userDefinedFields: [...kept, ...changed],
  };
}

function holds(record: Body, changes: Body): boolean {
  const stored = new Map(userDefinedIn(record).map(({ name, value }) => [name, value]));
  return given(changes).every(([name, value]) => {
    if (name === 'userDefinedFields') {
      return userDefinedIn(changes).every((field) => sameText(stored.get(field.name), field.value));
    }
    if (name === 'dueDateTime') return sameTime(record[name], value);
    return typeof value === 'string' ? sameText(record[name], value) : (record[name] ?? null) === value;
  });
}

const given = (changes: Body): [string, unknown][] =>
  Object.entries(changes).filter(([, value]) => value !== undefined);

const userDefinedIn = (body: Body): UserDefinedValue[] =>
  (body.userDefinedFields as UserDefinedValue[] | null | undefined) ?? [];
