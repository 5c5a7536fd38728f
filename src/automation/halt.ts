import { Outage } from '../platform/errors.ts';

/** Thrown by a step to end its rule or macro, or the whole run. It is no failure. */
export class Halt extends Error {
  override name = 'Halt';
  readonly ends: 'rule' | 'run';

  constructor(ends: 'rule' | 'run') {
    super(`Stops the ${ends}.`);
    this.ends = ends;
  }
}

/** Thrown by a step to return the mail to its sender, with this message. */
export class Bounce extends Error {
  override name = 'Bounce';
}

/** A service that a rule calls is down. Unlike the desk it may be gone for good, so the wait has an end. */
export class Unreachable extends Outage {}
