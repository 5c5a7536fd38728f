import type { SourceSettings } from '../../config/source.ts';
import { fine, type Finding } from '../../platform/finding.ts';
import { findingOf } from '../../platform/microsoft/outage.ts';
import type { Account } from './account.ts';
import { findFolder } from './folders.ts';

export async function checkAccount(
  account: Account,
  { folder, markRead, moveTo }: SourceSettings,
): Promise<Finding[]> {
  let folderId: string;
  try {
    folderId = await findFolder(account, 'folder', folder);
  } catch (error) {
    return [findingOf(error)];
  }

  const findings = [fine(`The app may read "${folder}" of ${account.user}.`)];
  if (markRead || moveTo) {
    findings.push(await attempt(account.checkWritable(folderId), 'The app may mark and move mail.'));
  }
  if (moveTo) {
    findings.push(await attempt(findFolder(account, 'moveTo', moveTo), `The folder "${moveTo}" exists.`));
  }
  return findings;
}

const attempt = (work: Promise<unknown>, detail: string): Promise<Finding> =>
  work.then(() => fine(detail), findingOf);
