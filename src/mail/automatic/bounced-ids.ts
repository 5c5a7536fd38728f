import { storable } from '../decode/characters.ts';
import type { Email } from '../email.ts';
import { endOfHeaders } from '../headers/fields.ts';
import { messageIdsIn } from '../headers/message-ids.ts';
import { MAX_HEADER_BYTES } from '../limits.ts';

const RETURNED_MAIL = /^(?:message\/(?:rfc822|global)|text\/rfc822)(?:-headers)?$/;
const ID_HEADER =
  /^[ \t>]*(message-id|x-microsoft-original-message-id|x-ticketpost-notice):\s*(\S{1,998})/gim;

/** Servers return the mail as a file, or paste its headers into their own text. */
export function bouncedIdsOf({ attachments, text, references }: Email): string[] {
  const returned = attachments
    .filter(({ type }) => RETURNED_MAIL.test(type))
    .map(({ content }) => content.toString('utf8', 0, Math.min(endOfHeaders(content), MAX_HEADER_BYTES)));
  const ids = [...returned, text.slice(0, MAX_HEADER_BYTES)]
    .flatMap((headers) => [...storable(headers).matchAll(ID_HEADER)])
    .flatMap(([, name, value]) =>
      /notice$/i.test(name!) ? [storable(value!)] : messageIdsIn(storable(value!)),
    );
  return [...new Set([...ids, ...references])];
}
