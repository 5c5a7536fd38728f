import type { Field } from '../../desk/records.ts';

/** An `<Autotask>` token. Every value is a string, and an element that is missing or empty is `null`. */
export interface Token {
  id: string | null;
  password: string | null;
  customer: string | null;
  email: string | null;
  /** Empty when the element is there without a name. */
  contact: string | null;
  subIssue: string | null;
  ticketNumber: string | null;
  /** A monitor's own ids, as the user-defined fields that hold them. */
  customerId: Field | null;
  deviceId: Field | null;
  alertId: Field | null;
  ticketId: Field | null;
  /** The mail's text above the token. */
  textAbove: string;
}
