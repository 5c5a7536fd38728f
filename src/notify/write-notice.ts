import { randomBytes } from 'node:crypto';
import type { NoticeSettings } from '../config/config.ts';
import type { Mailbox } from '../config/mailbox.ts';
import { domainOf } from '../mail/address.ts';
import { REPLY_MARKER } from '../mail/reply-marker.ts';
import type { Placeholders } from './placeholders.ts';
import type { Rendered, Templates } from './templates.ts';
import { xmlNotice } from './xml-notice.ts';

export interface Notice extends Rendered {
  kind: string;
  template: string;
  messageId: string;
  sender: string;
  recipient: string;
  headers: Record<string, string>;
  targetNumber: string | null;
}

export interface Occasion {
  settings: NoticeSettings;
  templates: Templates;
  mailbox: Mailbox;
  /** The Message-ID of the mail that the notice is about. */
  answers: string | null;
}

const LONGEST_SUBJECT = 300;

export function writeNotice(
  { settings, templates, mailbox, answers }: Occasion,
  { kind, to, template }: { kind: string; to: string; template: string },
  values: Placeholders,
): Notice {
  const render = template === 'xml' ? xmlNotice : templates.get(template);
  if (!render) throw new Error(`There is no template "${template}".`);
  const { subject, text, html } = render(values, REPLY_MARKER);

  const sender = settings.from ?? mailbox.address;
  const messageId = `<tp.${randomBytes(18).toString('hex')}@${domainOf(sender)}>`;
  const headers = {
    // RFC 3834, and Exchange's own way to say the same.
    'Auto-Submitted': values.toSender ? 'auto-replied' : 'auto-generated',
    'X-Auto-Response-Suppress': 'All',
    'X-Ticketpost-Notice': messageId,
    ...(answers && { 'In-Reply-To': answers, References: answers }),
    // A token mailbox would refuse the reply.
    ...(sender !== mailbox.address && !mailbox.ates && { 'Reply-To': mailbox.address }),
  };

  const targetNumber = values.number;
  return {
    kind,
    template,
    messageId,
    sender,
    recipient: to,
    subject: numbered(subject, targetNumber),
    text,
    html,
    headers,
    targetNumber,
  };
}

/** Replies find their way back by the number, so no template can leave it out. */
function numbered(rendered: string, number: string | null): string {
  const subject = rendered
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .trim()
    .slice(0, LONGEST_SUBJECT)
    .toWellFormed();
  return number && !subject.includes(number) ? `[${number}] ${subject}` : subject;
}
