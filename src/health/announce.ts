import type { Config } from '../config/config.ts';
import { addOwnMail } from '../notify/own-mail.ts';
import type { Sql } from '../platform/sql.ts';
import type { Alarm } from './alarm.ts';
import type { Needs } from './needs.ts';
import type { AlarmKind } from './summary.ts';
import { addWebhookCall } from './webhook.ts';

/** An alarm or its all-clear, in words. */
export interface News {
  event: 'alarm' | 'all-clear';
  kind: AlarmKind;
  mailbox: string | null;
  title: string;
  detail: string;
  advice: string | null;
  since: Date;
  at: Date;
}

/** The kind that alarms and all-clears have in the outbox. */
export const ALARM_NOTICE = 'alarm';

const wordsFor = ({ kind, mailbox }: Alarm): Record<News['event'] | 'advice', string> =>
  ({
    mailbox: {
      alarm: `The mailbox ${mailbox} is not being read`,
      'all-clear': `The mailbox ${mailbox} is being read again`,
      advice: 'New mail makes no tickets until this is mended. Run "ticketpost check" to try the connection.',
    },
    backlog: {
      alarm: 'The backlog of mail is stuck or growing',
      'all-clear': 'The backlog of mail has cleared',
      advice:
        'The mail is stored safely. See that a worker is running, and run "ticketpost check" to try the queue.',
    },
    transport: {
      alarm: 'Notices are not being sent',
      'all-clear': 'Notices are being sent again',
      advice:
        'They wait in the outbox, and will be tried again. Run "ticketpost check" to try the connection.',
    },
  })[kind];

export function newsOf(event: News['event'], alarm: Alarm, at: Date, config: Config): News {
  const { kind, mailbox, since } = alarm;
  const words = wordsFor(alarm);
  const local = (date: Date): string =>
    date.toLocaleString('sv', { timeZone: config.timezone, dateStyle: 'short', timeStyle: 'short' });
  const news = { event, kind, mailbox, title: words[event], since, at };
  const began = `${local(since)} (${config.timezone})`;

  if (event === 'alarm') return { ...news, detail: `Since ${began}. ${alarm.detail}`, advice: words.advice };
  const removed = mailbox !== null && !config.mailboxes.some(({ name }) => name === mailbox);
  return {
    ...news,
    ...(removed && { title: `The mailbox ${mailbox} is no longer in the config` }),
    detail: `The trouble lasted from ${began} to ${local(alarm.wellSince ?? at)}.`,
    advice: null,
  };
}

export async function announce(sql: Sql, needs: Needs, news: News): Promise<void> {
  const { event, mailbox, title, detail, advice } = news;
  await addOwnMail(sql, needs, {
    kind: ALARM_NOTICE,
    template: event,
    to: recipientsFor(mailbox, needs.config),
    values: { title, explanation: detail, advice, mailbox: mailbox ?? '' },
    urgent: true,
  });
  if (needs.config.alarms.webhook) await addWebhookCall(sql, news);
}

function recipientsFor(mailbox: string | null, { mailboxes, notices }: Config): string[] {
  const general = notices?.failureRecipients ?? [];
  if (mailbox !== null) return mailboxes.find(({ name }) => name === mailbox)?.failureRecipients ?? general;
  return general.length > 0 ? general : mailboxes.flatMap(({ failureRecipients }) => failureRecipients ?? []);
}
