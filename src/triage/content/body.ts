import { removeHeaderLines } from '../../mail/header-lines.ts';
import { cutAtMarker } from '../../mail/reply-marker.ts';
import type { Case } from '../case.ts';
import { withoutIndicatorLine } from '../indicators/line.ts';

const tidy = ({ mailbox }: Case, text: string): string =>
  (mailbox.removeHeaderLines ? removeHeaderLines(text) : text).trim();

/** A new ticket keeps quoted and forwarded text: there is no earlier note to find it in. */
export const ticketBody = (mail: Case): string => tidy(mail, cutAtMarker(mail.email.text));

export const noteBody = (mail: Case): string => tidy(mail, mail.email.reply);

export const technicianBody = (mail: Case): string => tidy(mail, withoutIndicatorLine(mail.email.reply));
