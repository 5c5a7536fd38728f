import { chmod, mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { stringify } from 'yaml';
import { loadConfig } from '../dist/config/load.js';
import { createLog } from '../dist/platform/log.js';
import { openDatabase } from '../dist/platform/open-database.js';
import { jsonLines, runJson, startCommand } from '../test/support/command.js';
import { COMPANIES, contactAddress, CONTACTS_EACH } from './mails.mjs';

export async function scratchFolder() {
  const folder = await mkdtemp(join(tmpdir(), 'ticketpost-bench-'));
  await chmod(folder, 0o755);
  return folder;
}

/** Runs `work` on a new installation: the embedded database as it comes, and a directory of 500 contacts. */
export async function withSite({ source, ...settings }, work) {
  const folder = await scratchFolder();
  const configFile = join(folder, 'ticketpost.yaml');
  const config = {
    dataDir: './data',
    limits: { messagesPerHour: 'off' },
    mailboxes: { support: { address: 'support@provider.example', source, ticket: { priority: 'Medium' } } },
    ...settings,
  };

  const site = {
    folder,
    configFile,
    ingest: (mails) => ingest(configFile, mails),

    async import(directory) {
      await writeFile(join(folder, 'directory.json'), JSON.stringify(directory));
      await runJson(['import', '--config', configFile, join(folder, 'directory.json')]);
    },

    async withDatabase(use) {
      const database = await openDatabase(
        await loadConfig(configFile),
        createLog({ level: 'warn', secrets: [] }),
      );
      return use(database).finally(() => database.close());
    },
  };

  try {
    await writeFile(configFile, stringify(config));
    await site.import({ companies: Array.from({ length: COMPANIES }, (_, index) => company(index)) });
    return await work(site);
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

const company = (index) => ({
  name: `Company ${index}`,
  contacts: Array.from({ length: CONTACTS_EACH }, (_, nth) => ({
    name: `User ${nth}`,
    email: contactAddress(nth * COMPANIES + index),
  })),
});

/** Times the whole command, from its start to its exit, with the database's start and stop. */
async function ingest(configFile, mails) {
  const started = performance.now();
  const command = startCommand(['ingest', '--config', configFile, '--mailbox', 'support', '--json', mails]);
  const peakMb = peakMemory(command);
  const { status, stdout, stderr } = await command.ended;
  const seconds = (performance.now() - started) / 1000;

  const results = jsonLines(stdout);
  if (status !== 0 || stderr || results.some(({ target }) => !target))
    throw new Error(`Not all was written. ${stderr}`);
  return { rate: results.length / seconds, peakMb: await peakMb, results };
}

/** The kernel's high-water mark of resident memory, threads included. */
export async function peakMemory({ child, ended }) {
  let peakMb = 0;
  const timer = setInterval(async () => {
    const status = await readFile(`/proc/${child.pid}/status`, 'utf8').catch(() => '');
    peakMb = Math.max(peakMb, Number(/VmHWM:\s*(\d+)/.exec(status)?.[1] ?? 0) / 1024);
  }, 100);
  await ended;
  clearInterval(timer);
  return peakMb;
}
