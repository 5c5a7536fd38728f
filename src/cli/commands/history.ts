import { latestMails, resultOf } from '../../pipeline/results.ts';
import { localTime } from '../../triage/local-time.ts';
import type { Outcome } from '../../triage/plan.ts';
import type { Options } from '../options.ts';
import { print, printJson, printTable } from '../output.ts';
import { outcomeText } from '../print-results.ts';
import { withServices } from '../services.ts';

export function history(options: Options & { limit: number; outcome?: Outcome | 'waiting' }): Promise<void> {
  return withServices(options, async ({ config, database }) => {
    const mails = await latestMails(database, options);
    if (options.json) return mails.map(resultOf).forEach(printJson);
    if (mails.length === 0) return print('There is no such mail yet.');

    printTable(
      mails.map((mail) => ({
        id: mail.id,
        received: localTime(mail.receivedAt, config.timezone),
        mailbox: mail.mailbox,
        from: mail.sender,
        outcome: outcomeText(mail),
        number: mail.target?.number ?? null,
        subject: mail.subject,
      })),
    );
  });
}
