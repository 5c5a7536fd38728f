import { hash } from 'node:crypto';
import type { Email } from '../mail/email.ts';
import { numbersIn, subjectKey } from '../mail/subject.ts';

const MOST_OF_A_SORT = 10;

/** Two mails that share one of these may be of one conversation, so neither may overtake the other. */
export function conversationKeys({ messageId, references, from, subject }: Email): string[] {
  const keys = [
    `${from?.address} ${subjectKey(subject)}`,
    ...(messageId ? [messageId] : []),
    ...references.slice(0, MOST_OF_A_SORT),
    ...numbersIn(subject).slice(0, MOST_OF_A_SORT),
  ];
  return keys.map((key) => hash('sha256', key, 'base64url').slice(0, 11));
}
