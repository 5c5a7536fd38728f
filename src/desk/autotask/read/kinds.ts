import type { AutotaskConnection } from '../../../config/connections/autotask.ts';
import { folded } from './filter.ts';

/** What Autotask calls each kind of target, and its parts. */
export const KINDS = {
  ticket: { entity: 'Tickets', notes: 'TicketNotes', number: 'ticketNumber', title: 'title' },
  task: { entity: 'Tasks', notes: 'TaskNotes', number: 'taskNumber', title: 'title' },
  project: { entity: 'Projects', notes: 'ProjectNotes', number: 'projectNumber', title: 'projectName' },
} as const;

/** The two statuses that every tenant has, whatever it calls them. */
export const NEW = 1;
export const COMPLETE = 5;

export const closes = (
  { completeStatuses }: AutotaskConnection,
  value: number,
  label: string | null,
): boolean => value === COMPLETE || completeStatuses.some((name) => folded(name) === folded(label));
