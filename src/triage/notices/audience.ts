import type { Change } from '../../desk/change.ts';
import type { Case } from '../case.ts';
import type { PlannedNotice } from '../plan.ts';

/** A notice that the mailbox asks for. */
export type Wanted = Omit<PlannedNotice, 'once' | 'exempt'> & { once?: boolean };

export function toSender({ trail }: Case, kind: Wanted['kind'], template: string): Wanted[] {
  return trail.sender ? [{ kind, template, to: trail.sender, as: 'sender' }] : [];
}

export const failureRecipientsOf = ({ mailbox, config }: Case): string[] =>
  mailbox.failureRecipients ?? config.notices?.failureRecipients ?? [];

export function toFailureRecipients(mail: Case, template: string): Wanted[] {
  return failureRecipientsOf(mail).map((to) => ({ kind: 'failure', template, to, as: 'staff' }));
}

/** Everyone that the mailbox names for this kind of mail. */
export function audience(mail: Case, kind: Wanted['kind'], stock: string, change?: Change): Wanted[] {
  const settings = mail.mailbox[mail.trail.kind]?.[kind];
  const template = settings?.template || stock;
  const target = change && change.type !== 'ticket' ? change.target : null;
  const contact = change?.type === 'ticket' ? change.contact?.email : target?.contact;
  const tellContact =
    kind === 'success' && mail.mailbox[mail.trail.kind]?.success.contact && contact !== mail.trail.author;

  const to = (as: Wanted['as'], addresses: (string | null | undefined)[] = []): Wanted[] =>
    addresses.flatMap((address) => (address ? [{ kind, template, to: address, as }] : []));

  return [
    ...(settings?.template === false || settings?.sender === false ? [] : toSender(mail, kind, template)),
    ...(kind === 'failure' ? toFailureRecipients(mail, template) : []),
    ...to(
      'staff',
      settings?.technicians.map((address) => (address === 'assigned' ? target?.assignee : address)),
    ),
    ...to('other', settings?.others),
    ...to('other', tellContact ? [contact] : []),
  ];
}
