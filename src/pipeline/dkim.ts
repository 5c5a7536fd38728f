import { Resolver } from 'node:dns/promises';
import { Outage } from '../platform/errors.ts';
import { SECOND } from '../platform/time.ts';
import type { Given } from '../triage/case.ts';
import type { Services } from './services.ts';
import { rawOf, type StoredMail } from './stored-mail.ts';

/** The whole mailbox waits meanwhile, so in the end the mail is held, which a person can undo. */
const MOST_WAITS_FOR_DNS = 3;

export function signersOf({ config, database }: Services, mail: StoredMail): Given['signers'] {
  return async (wanted) => {
    const { verifiedSigners } = await import('../mail/dkim/signers.ts');
    const resolver = new Resolver({ timeout: 2 * SECOND, tries: 2 });
    if (config.dnsServers) resolver.setServers(config.dnsServers);

    const lookUpText = (name: string): Promise<string[][]> => resolver.resolveTxt(name);
    const signers = await verifiedSigners(await rawOf(database, mail), {
      wanted,
      lookUpText,
      at: mail.receivedAt,
    });
    if (signers.domains.length === 0 && signers.undecided && mail.failures < MOST_WAITS_FOR_DNS) {
      throw new Outage('DNS did not answer for the key of its DKIM signature.');
    }
    return signers;
  };
}
