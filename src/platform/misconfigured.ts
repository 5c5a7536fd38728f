import { UserError } from './errors.ts';
import { fault, type Finding } from './finding.ts';

/** A user's mistake that both stops a run and is a line of `ticketpost check`. */
export class Misconfigured extends UserError {
  readonly finding: Finding;

  constructor(detail: string, fix: string) {
    super(`${detail.replace(/\.$/, '')}. ${fix}`);
    this.finding = fault(detail, fix);
  }
}

/** For a `catch` in a check. Any other error is thrown on. */
export function findingOf(error: unknown): Finding {
  if (error instanceof Misconfigured) return error.finding;
  throw error;
}
