import type { AutotaskConnection } from '../../../config/connections/autotask.ts';
import type { Database } from '../../../platform/database.ts';
import { openJournal } from '../../../platform/journal.ts';
import type { Log } from '../../../platform/log.ts';
import { viewOf, type Applied, type Change } from '../../change.ts';
import type { Desk } from '../../desk.ts';
import type { Target } from '../../records.ts';
import type { Api } from '../api/api.ts';
import { NotSent } from '../api/errors.ts';
import type { Reference } from '../read/reference.ts';
import { statusParts } from './amend.ts';
import { contactParts } from './contact.ts';
import { fileParts } from './files.ts';
import { problemParts } from './incident.ts';
import { runParts, type Job, type Part } from './job.ts';
import { notePart } from './note.ts';
import { rememberQuirks } from './quirks.ts';
import { ticketParts } from './ticket.ts';
import { timeEntryPart } from './time-entry.ts';
import { resolveParts, updateParts } from './update.ts';

export interface WriterOptions {
  api: Api;
  reference: Reference;
  database: Database;
  connection: AutotaskConnection;
  timezone: string;
  log: Log;
}

/** A write without an answer is given this many time-outs to turn up before it is repeated. */
const TIMEOUTS_TO_SETTLE = 3;

export function autotaskWriter(options: WriterOptions): Pick<Desk, 'apply' | 'update' | 'resolve'> {
  const { log, ...shared } = options;
  const quirks = rememberQuirks(log);
  const journal = openJournal(shared.database, {
    neverHappened: (error) => error instanceof NotSent,
    settleMs: TIMEOUTS_TO_SETTLE * shared.connection.timeout,
  });

  function carryOut(key: string, target: Target | null, partsOf: (job: Job) => Part[]): Promise<Applied> {
    const job: Job = {
      ...shared,
      quirks,
      journal,
      key: `autotask ${key}`,
      warnings: [],
      targetId: target?.id ?? null,
      view: target && { ...viewOf(target), number: target.number },
      contactId: null,
      problemId: null,
    };
    return runParts(job, partsOf(job));
  }

  return {
    apply: (change, { key }) =>
      carryOut(key, change.type === 'ticket' ? null : change.target, (job) => changeParts(job, change)),
    update: (ticket, update, { key }) =>
      carryOut(`${key} update`, ticket, (job) => updateParts(job, ticket, update)),
    resolve: (ticket, resolution, { key }) =>
      carryOut(`${key} resolve`, ticket, (job) => resolveParts(job, ticket, resolution)),
  };
}

/** The status comes last: Autotask may take no time on a ticket that is complete. */
function changeParts(job: Job, change: Change): Part[] {
  const files = fileParts(job, change);
  if (change.type === 'ticket') {
    return [
      ...contactParts(job, change.contact),
      ...problemParts(job, change.incidentOf),
      ...ticketParts(job, change),
      ...files,
    ];
  }
  const record =
    change.type === 'note'
      ? [...contactParts(job, change.contact), notePart(job, change)]
      : [timeEntryPart(job, change)];
  return [...record, ...files, ...statusParts(job, change.target, change.status)];
}
