import type { Email } from '../email.ts';
import { withoutGatewayTags } from '../subject.ts';
import { hasNullSender } from './machine-sent.ts';

const DAEMON = /^(?:mailer|mail)[-_.]?daemon(?:@|$)/i;
const POSTMASTER = /^(?:post[-_]?master|microsoftexchange[\da-f]{32})@/;
const DELIVERY_STATUS = /^message\/(?:global-)?delivery-status$/;
const OTHER_REPORT = /^message\/(?:(?:global-)?disposition-notification|feedback-report)$/;

const FAILURE_SUBJECTS = [
  'undeliver(?:able|ed)|returned mail|failure notice|non[ -]?delivery',
  '(?:mail |message )?delivery (?:has )?(?:fail|status|error|problem|notification)',
  'unzustellbar|non remis|no se puede entregar|non recapitabile|onbestelbaar|não é possível entregar',
];
const FAILURE_SUBJECT = new RegExp(`^(?:${FAILURE_SUBJECTS.join('|')})`, 'i');

/** A bounce is a report of mail that will not arrive. Word of a delay or a delivery is only a report. */
export function reportKindOf(email: Email): 'bounce' | 'report' | null {
  const type = email.headers.get('content-type') ?? '';
  const isReport = /^multipart\/report\b/i.test(type);
  const status = email.attachments.find((file) => DELIVERY_STATUS.test(file.type));

  if ((isReport && (status || /delivery-status/i.test(type))) || isFromMailServer(email, Boolean(status))) {
    return status && tellsOfNoFailure(status.content.toString('latin1')) ? 'report' : 'bounce';
  }
  return isReport || OTHER_REPORT.test(type.split(';')[0]!.trim().toLowerCase()) ? 'report' : null;
}

/** A postmaster may be a person, and alerts use the empty sender too, so those need a second sign. */
function isFromMailServer({ from, headers, subject }: Email, hasStatus: boolean): boolean {
  if (headers.has('x-failed-recipients') || headers.has('x-ms-exchange-message-is-ndr')) return true;
  const sender = from?.address ?? headers.get('from')?.replace(/["<> ]/g, '') ?? '';
  if (DAEMON.test(sender)) return true;
  if (!POSTMASTER.test(sender) && !hasNullSender(headers)) return false;
  return hasStatus || FAILURE_SUBJECT.test(withoutGatewayTags(subject));
}

/** RFC 3464, 2.3.3. */
function tellsOfNoFailure(status: string): boolean {
  const actions = [...status.matchAll(/^action:[ \t]*(\w+)/gim)];
  return (
    actions.length > 0 &&
    actions.every(([, action]) => /^(?:delayed|delivered|relayed|expanded)$/i.test(action!))
  );
}
