import { Refused } from '../../../platform/errors.ts';
import type { Target } from '../../records.ts';
import { amend } from './amend.ts';
import { fetchRecord, type Body } from './entities.ts';
import type { Job, Part } from './job.ts';

const INCIDENT = 2;
const PROBLEM = 3;

export const incidentFields = ({ problemId }: Job): Body =>
  problemId === null ? {} : { ticketType: INCIDENT, problemTicketId: problemId };

/** Sees to `job.problemId`. Autotask links an incident only to a ticket of the type Problem. */
export function problemParts(job: Job, earlier: Target | null): Part[] {
  if (!earlier) return [];
  const { id, number } = earlier;

  async function run(): Promise<boolean> {
    try {
      const { ticketType, problemTicketId } = await fetchRecord(job.api, 'Tickets', id);
      const isFirstRepeat = !problemTicketId && ticketType !== PROBLEM;
      if (isFirstRepeat) await amend(job, 'problem', { kind: 'ticket', id }, { ticketType: PROBLEM });
      job.problemId = Number(problemTicketId) || id;
      return isFirstRepeat;
    } catch (error) {
      if (!(error instanceof Refused)) throw error;
      const message = `The ticket is not linked to ${number}, which could not be made a problem: ${error.message}`;
      job.warnings.push({ code: 'incident-unlinked', message });
      return false;
    }
  }
  return [{ what: `the type Problem on ${number}`, run }];
}
