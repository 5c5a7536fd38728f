import type { ImapFlow } from 'imapflow';
import type { SourceSettings } from '../../config/source.ts';
import { fault, fine, type Finding } from '../../platform/finding.ts';
import { findingOf, Misconfigured } from '../../platform/misconfigured.ts';
import { reasonOf } from './client.ts';
import { findDestination, findFolder } from './folders.ts';

export async function checkImap(
  connect: () => Promise<ImapFlow>,
  settings: SourceSettings,
): Promise<Finding[]> {
  const findings: Finding[] = [];
  let client: ImapFlow | undefined;
  try {
    client = await connect();
    findings.push(fine(`Signed in to ${client.host}:${client.port}`));

    const folder = await findFolder(client, settings.folder, 'folder');
    const { exists } = await client.mailboxOpen(folder, { readOnly: true });
    const how = client.capabilities.has('IDLE')
      ? 'announced at once'
      : 'found by polling, as there is no IDLE';
    findings.push(fine(`Can read ${folder}, which holds ${exists}. New mail is ${how}`));

    if (settings.moveTo) {
      findings.push(fine(`Stored mail moves to ${await findDestination(client, settings.moveTo, folder)}`));
    }
  } catch (error) {
    findings.push(
      error instanceof Misconfigured
        ? findingOf(error)
        : fault(`Cannot read ${settings.folder}: ${reasonOf(error)}`, 'Give `user` access to this folder.'),
    );
  } finally {
    client?.close();
  }
  return findings;
}
