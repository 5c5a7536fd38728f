import { onlyRow, type Sql } from '../platform/sql.ts';
import type { Arrival } from '../triage/case.ts';

/** A mail as the worker takes it up. */
export interface StoredMail extends Arrival {
  id: number;
  mailbox: string;
  run: number;
  size: number;
  conversationKeys: string[];
  failures: number;
  crashes: number;
  lastError: string | null;
  /** Rules have begun on it, and what they did stands even if they are gone. */
  inRules: boolean;
  /** All of a small mail, or the beginning of a large one. */
  head: Buffer;
}

const HEAD_BYTES = 64 * 1024;
const SLICE_BYTES = 1024 * 1024;

export const STORED_MAIL_COLUMNS = `
  id, mailbox, run, size, origin, received_at, waived, resumed_at, conversation_keys, failures, crashes, last_error,
  EXISTS (SELECT FROM automation_run WHERE mail_id = mail.id AND resumable) AS in_rules,
  (SELECT substring(bytes FOR ${HEAD_BYTES}) FROM raw_mail WHERE mail_id = mail.id) AS head`;

export const isSmall = ({ size, head }: StoredMail): boolean => size === head.length;

/** A slice at a time, because the driver holds each as hexadecimal text of twice the size. */
export async function rawOf(sql: Sql, mail: Pick<StoredMail, 'id' | 'size' | 'head'>): Promise<Buffer> {
  if (mail.size === mail.head.length) return mail.head;
  const raw = Buffer.allocUnsafeSlow(mail.size);
  for (let at = mail.head.copy(raw); at < mail.size; at += SLICE_BYTES) {
    const rows = await sql.query<{ slice: Buffer }>(
      'SELECT substring(bytes FROM $2::int FOR $3::int) AS slice FROM raw_mail WHERE mail_id = $1',
      [mail.id, at + 1, SLICE_BYTES],
    );
    onlyRow(rows).slice.copy(raw, at);
  }
  return raw;
}
