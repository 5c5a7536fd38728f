import { resolve } from 'node:path';
import { z } from 'zod';
import { folderConnection } from './connections/folder.ts';
import { graphConnection } from './connections/graph.ts';
import { imapConnection } from './connections/imap.ts';
import { smtpListenerConnection } from './connections/smtp-listener.ts';
import { smtpConnection } from './connections/smtp.ts';
import { mailboxSchema, type Mailbox } from './mailbox.ts';
import { duration, label, limit, mailAddress, size } from './values.ts';

const limits = z.strictObject({
  messagesPerHour: limit.prefault(1000),
  noticesPerRecipientPerHour: limit.prefault(20),
  mailSize: size.prefault('50MB'),
  /** A mail that takes longer than this to read counts as hanging its worker. */
  readTime: duration.prefault('30s'),
});

export function configSchema(folder: string) {
  const path = label.transform((given) => resolve(folder, given));

  const connection = z.discriminatedUnion('type', [
    graphConnection(path),
    imapConnection(path),
    smtpConnection(path),
    smtpListenerConnection(path),
    folderConnection(path),
  ]);

  const notices = z.strictObject({
    via: label,
    /** Left out, each notice comes from its mailbox's address. */
    from: mailAddress.optional(),
    fromName: label.optional(),
    failureRecipients: z.array(mailAddress).default([]),
    /** The pace for Graph and SMTP. Exchange allows 30. */
    perMinute: limit.prefault(30),
    /** A folder of templates, which add to the stock ones or replace them by name. */
    templates: path.optional(),
  });

  return z.strictObject({
    dataDir: path.optional(),
    timezone: label.default(Intl.DateTimeFormat().resolvedOptions().timeZone),
    logLevel: z.enum(['debug', 'info', 'warn', 'error', 'silent']).default('info'),
    database: label.default('embedded'),
    queue: label.default('database'),
    desk: label.default('builtin'),
    connections: z.record(label, connection).default({}),
    limits: limits.prefault({}),
    notices: notices.optional(),
    mailboxes: z.record(label, mailboxSchema).default({}),
  });
}

type ConfigFile = z.output<ReturnType<typeof configSchema>>;

export interface Config extends Omit<ConfigFile, 'dataDir' | 'mailboxes'> {
  dataDir: string;
  mailboxes: Mailbox[];
  /** Every password and key in the file, for the log to mask. */
  secrets: string[];
}

export type Connection = Config['connections'][string];
export type NoticeSettings = NonNullable<Config['notices']>;
