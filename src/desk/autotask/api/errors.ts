import { Outage, Refused } from '../../../platform/errors.ts';

export type RejectionKind = 'invalid' | 'permission' | 'method' | 'missing';

/** Autotask has read the request and said no, in words that a person can act on. It changed nothing. */
export class Rejected extends Refused {
  readonly status: number;
  readonly kind: RejectionKind;

  constructor(message: string, { status, kind }: { status: number; kind: RejectionKind }) {
    super(message);
    this.status = status;
    this.kind = kind;
  }
}

/** The request was certainly not carried out. After any other `Outage`, a write may have been. */
export class NotSent extends Outage {}

/** The credentials were refused, now or so lately that they were not tried again. */
export class LoginRefused extends NotSent {}
