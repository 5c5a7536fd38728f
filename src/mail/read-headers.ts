import { readAutomatic } from './automatic/read-automatic.ts';
import type { Email } from './email.ts';
import { addressesIn, namesSeveralAddresses } from './headers/addresses.ts';
import { readAuthenticationResults } from './headers/authentication-results.ts';
import { dateIn } from './headers/date.ts';
import { decodePhrase, readHeaderBlock } from './headers/fields.ts';
import { messageIdsIn, referencesIn } from './headers/message-ids.ts';

/** What the headers alone tell, with the body left empty. It is cheap, and takes any bytes. */
export function readHeaders(raw: Buffer): Email {
  const { fields, overlong } = readHeaderBlock(raw);
  const headers = new Map<string, string>();
  for (const [name, values] of fields) headers.set(name, values[0]!);
  const from = fields.get('from') ?? [];
  const senders = addressesIn(from);

  const email: Email = {
    messageId: messageIdsIn(headers.get('message-id'))[0] ?? null,
    references: referencesIn(headers),
    from: senders[0] ?? null,
    // Headers that we did not read may hold another From.
    ambiguousFrom: overlong || from.length > 1 || senders.length > 1 || from.some(namesSeveralAddresses),
    replyTo: addressesIn(fields.get('reply-to'))[0] ?? null,
    to: addressesIn(fields.get('to')),
    cc: addressesIn(fields.get('cc')),
    subject: decodePhrase(headers.get('subject') ?? ''),
    date: dateIn(headers.get('date')),
    headers,
    text: '',
    reply: '',
    html: null,
    attachments: [],
    forwardedFrom: null,
    automatic: null,
    machineSent: false,
    bouncedIds: [],
    authenticationResults: (fields.get('authentication-results') ?? []).map(readAuthenticationResults),
  };
  return Object.assign(email, readAutomatic(email));
}
