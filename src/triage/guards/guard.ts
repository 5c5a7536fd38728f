import type { Case } from '../case.ts';
import type { Claim } from '../sender/claim.ts';
import type { Verdict } from '../verdict.ts';

type Ruling = Verdict | null;

/** Judges by the mail and our history, at no cost to the desk. */
export type Guard = (mail: Case) => Ruling | Promise<Ruling>;

/** Also needs to know who the mail says it is from. */
export type SenderGuard = (mail: Case, claim: Claim) => Ruling | Promise<Ruling>;
