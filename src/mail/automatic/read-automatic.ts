import type { Email } from '../email.ts';
import { isAutoReply } from './auto-reply.ts';
import { bouncedIdsOf } from './bounced-ids.ts';
import { isMachineSent } from './machine-sent.ts';
import { reportKindOf } from './report.ts';

/** Works on headers alone, and tells more once the mail has its body. */
export function readAutomatic(email: Email): Pick<Email, 'automatic' | 'machineSent' | 'bouncedIds'> {
  // Reports first: most servers mark them `auto-replied` too.
  const automatic = reportKindOf(email) ?? (isAutoReply(email) ? 'auto-reply' : null);
  return {
    automatic,
    machineSent: isMachineSent(email.headers),
    bouncedIds: automatic === 'bounce' ? bouncedIdsOf(email) : [],
  };
}
