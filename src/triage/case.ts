import type { Config } from '../config/config.ts';
import type { Kind, Mailbox } from '../config/mailbox.ts';
import type { DeskReader } from '../desk/desk.ts';
import type { Signers } from '../mail/dkim/signers.ts';
import type { History } from './history.ts';
import type { Warning } from './plan.ts';
import type { Reading } from './reading.ts';

/** How and when a mail reached us, and what has been overruled since. */
export interface Arrival {
  receivedAt: Date;
  origin: string;
  /** The reasons that a person has overruled by releasing it. */
  waived: string[];
  /** When the hourly limit let it go on, after holding it. */
  resumedAt: Date | null;
}

/** All that triage is given about one mail. */
export interface Given extends Reading, Arrival {
  config: Config;
  mailbox: Mailbox;
  desk: DeskReader;
  history: History;
  matchesRule?: boolean;
  /** What the rules did with it, for the start of its trace. */
  foreword?: string[];
  /** Verifies the mail's DKIM signatures of the domains that are wanted. */
  signers: (wanted: (domain: string) => boolean) => Promise<Signers>;
}

/** What the guards must remember of this mail in order to judge later ones. */
export interface Memo {
  floodKey: string | null;
  textHash: string | null;
  admittedAt: Date | null;
}

/** What the steps of triage find out on their way, which a verdict must not lose. */
export class Trail {
  readonly trace: string[] = [];
  readonly warnings: Warning[] = [];
  readonly memo: Memo = { floodKey: null, textHash: null, admittedAt: null };
  /** Where an answer to the sender goes: their address as they wrote it, with any `+tag`. */
  sender: string | null = null;
  /** The sender's address, as attributed. */
  author: string | null = null;
  /** The same, if it is a technician's. */
  technician: string | null = null;
  /** Whose settings say who is told. */
  kind: Kind = 'ticket';
  /** The target's number, once the sender is known to belong to it. */
  about: string | null = null;
  /** Whether a token or a Kaseya machine says whom it is for. */
  isAlert = false;

  note(step: string): void {
    this.trace.push(step);
  }

  warn(code: string, message: string): void {
    this.warnings.push({ code, message });
    this.note(message);
  }
}

export interface Case extends Given {
  trail: Trail;
}
