import { mkdtemp, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { simpleParser } from 'mailparser';
import { stringify } from 'yaml';
import { importDirectory } from '../../src/desk/builtin/import/import.ts';
import { parseDirectory, readDirectory } from '../../src/desk/builtin/import/read.ts';
import { DISPATCH, SUPPORT, TOKEN_PASSWORD } from './compose.js';
import { createTestDatabase } from './database.js';

export const DIRECTORY = join(import.meta.dirname, '../fixtures/directory.yaml');

const BASE = {
  timezone: 'America/New_York',
  connections: { sent: { type: 'folder', path: './sent' } },
  limits: { messagesPerHour: 'off', noticesPerRecipientPerHour: 'off' },
  notices: { via: 'sent', failureRecipients: [DISPATCH] },
  mailboxes: {
    support: {
      address: SUPPORT,
      verifyTechnicians: 'lenient',
      trustedReceiver: 'mx.lighthouse.example',
      ticket: { priority: 'Medium', queue: 'Service Desk', source: 'Email' },
    },
    alerts: {
      address: 'alerts@lighthouse.example',
      ates: { id: 'lighthouse.example', password: TOKEN_PASSWORD },
    },
  },
};

const isRecord = (value) => value?.constructor?.name === 'Object';

/** Objects merge key by key, and `undefined` removes a key. */
export const merge = (base, changes) =>
  isRecord(base) && isRecord(changes)
    ? {
        ...base,
        ...Object.fromEntries(Object.entries(changes).map(([key, value]) => [key, merge(base[key], value)])),
      }
    : changes;

/** A folder with a config, and a database of its own that holds the test directory. */
export async function install(settings = {}) {
  const folder = await mkdtemp(join(tmpdir(), 'ticketpost-test-'));
  const { url, database, drop } = await createTestDatabase();
  const configFile = join(folder, 'ticketpost.yaml');
  const configure = (changes) =>
    writeFile(configFile, stringify(merge(merge({ ...BASE, database: url }, settings), changes)));

  await configure({});
  await importDirectory(database, await readDirectory([DIRECTORY]));

  return {
    folder,
    configFile,
    database,
    /** Rewrites the config, with these changes to the settings that it was installed with. */
    configure,
    import: (directory) => importDirectory(database, parseDirectory(JSON.stringify(directory), 'test.json')),

    /** The notices in the `sent` folder, parsed, oldest first. */
    async sent() {
      const names = await readdir(join(folder, 'sent')).catch(() => []);
      const files = names.filter((name) => name.endsWith('.eml')).sort();
      return Promise.all(files.map(async (name) => simpleParser(await readFile(join(folder, 'sent', name)))));
    },

    async remove() {
      await drop();
      await rm(folder, { recursive: true, force: true });
    },
  };
}
