import { randomBytes } from 'node:crypto';

/** A Message-ID that cannot be guessed, so that a reply to it shows that the notice was read. */
export const newNoticeId = (domain: string): string => `<tp.${randomBytes(18).toString('hex')}@${domain}>`;

/** Whether it has the shape of one. Only the database knows whether it is. */
export const isNoticeId = (messageId: string): boolean => /^<tp\.[\da-f]{36}@/.test(messageId);
