import type { NoticeSettings } from '../config/config.ts';
import type { Mailbox } from '../config/mailbox.ts';
import { domainOf } from '../mail/address.ts';
import type { Email } from '../mail/email.ts';
import { isNoticeId, newNoticeId } from '../mail/notice-id.ts';
import { numbersIn } from '../mail/subject.ts';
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
  /** The mail that the notice is about. */
  answers: Pick<Email, 'messageId' | 'references'>;
}

const LONGEST_SUBJECT = 300;
const MOST_REFERENCES = 10;

export function writeNotice(
  { settings, templates, mailbox, answers }: Occasion,
  { kind, to, template }: { kind: string; to: string; template: string },
  values: Placeholders,
): Notice {
  const sender = settings.from ?? mailbox.address;
  // A token mailbox would refuse the reply.
  const replyTo = templates.brand.replyTo ?? (sender !== mailbox.address && !mailbox.ates && mailbox.address);
  return addressed(
    renderNotice(templates, template, values),
    { kind, template, sender, recipient: to, targetNumber: values.number },
    {
      ...(values.toSender && { 'Auto-Submitted': 'auto-replied' }),
      ...threading(answers),
      ...(replyTo && { 'Reply-To': replyTo }),
    },
  );
}

export function renderNotice(templates: Templates, template: string, values: Placeholders): Rendered {
  if (template === 'xml') return xmlNotice(values);
  const wording = templates.get(template)?.fill(values);
  if (!wording) throw new Error(`There is no template "${template}".`);
  return templates.frame(wording, values);
}

/** Gives a rendered text its envelope, and the headers that every notice has. */
export function addressed(
  { subject, text, html, files }: Rendered,
  envelope: Pick<Notice, 'kind' | 'template' | 'sender' | 'recipient' | 'targetNumber'>,
  furtherHeaders: Record<string, string> = {},
): Notice {
  const messageId = newNoticeId(domainOf(envelope.sender));
  const headers = {
    // RFC 3834, and Exchange's own way to say the same.
    'Auto-Submitted': 'auto-generated',
    'X-Auto-Response-Suppress': 'All',
    'X-Ticketpost-Notice': messageId,
    ...furtherHeaders,
  };
  return {
    ...envelope,
    messageId,
    subject: numbered(subject, envelope.targetNumber),
    text,
    html,
    files,
    headers,
  };
}

/** RFC 5322, 3.6.4: the parent's own references, oldest first, and then the parent. */
function threading({ messageId, references }: Occasion['answers']): Record<string, string> {
  if (!messageId) return {};
  // An earlier notice's id is a technician's proof, and must not reach anyone else.
  const chain = [messageId, ...references.filter((id) => !isNoticeId(id))]
    .slice(0, MOST_REFERENCES)
    .reverse();
  return { 'In-Reply-To': messageId, References: chain.join(' ') };
}

/** A reply goes to the first number in its subject, so no template can leave ours out or put it second. */
function numbered(rendered: string, number: string | null): string {
  const subject = rendered
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .trim()
    .slice(0, LONGEST_SUBJECT)
    .toWellFormed();
  const leads = !number || subject.startsWith(`[${number}]`) || numbersIn(subject)[0] === number;
  return leads ? subject : `[${number}] ${subject}`;
}
