export const MAX_MAIL_BYTES = 50 * 1024 * 1024;
export const MAX_PARTS = 1000;
export const MAX_NESTING = 50;
/** Headers that start beyond this are not read. */
export const MAX_HEADER_BYTES = 256 * 1024;

/** The mail is over a limit. The message is written for its sender. */
export class MailTooLarge extends Error {
  override name = 'MailTooLarge';
}

export function checkLimits({ parts, depth }: { parts: number; depth: number }): void {
  if (parts > MAX_PARTS) {
    throw new MailTooLarge(
      `The mail has more than ${MAX_PARTS.toLocaleString('en')} parts. Send fewer files, or put them in one zip file.`,
    );
  }
  if (depth > MAX_NESTING) {
    throw new MailTooLarge(
      `The mail has parts nested more than ${MAX_NESTING} levels deep. Send its text and files in a new mail.`,
    );
  }
}
