import { mkdtemp, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { simpleParser } from 'mailparser';
import { parse, stringify } from 'yaml';
import { importDirectory } from '../../src/desk/builtin/import/import.ts';
import { parseDirectory, readDirectory } from '../../src/desk/builtin/import/read.ts';
import { startAutotask } from './autotask/index.js';
import { storedInAutotask } from './autotask/stored.js';
import { DISPATCH, SUPPORT, TOKEN_PASSWORD } from './compose.js';
import { createTestDatabase } from './database.js';
import { storedInDatabase } from './stored.js';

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

/** The built-in desk takes any text for these. Autotask takes only what its administrator has set up. */
const AUTOTASK_LISTS = {
  workTypes: ['Remote', 'On site'],
  ticketFields: ['Beacon Alert ID', 'Beacon Ticket ID', 'Other Alert ID'],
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

async function fillBuiltinDesk(database) {
  await importDirectory(database, await readDirectory([DIRECTORY]));
  return {
    import: (directory) => importDirectory(database, parseDirectory(JSON.stringify(directory), 'test.json')),
    stored: storedInDatabase(database),
  };
}

async function fillAutotask(options) {
  const directory = { ...parse(await readFile(DIRECTORY, 'utf8')), ...AUTOTASK_LISTS };
  const autotask = await startAutotask({ directory, ...options });
  return {
    autotask,
    import: async (more) => autotask.import(more),
    stored: storedInAutotask(autotask),
    // Nothing is cached, so that an import shows at once.
    deskSettings: { desk: 'autotask', connections: { autotask: { ...autotask.connection, cacheFor: '0s' } } },
  };
}

/**
 * A folder with a config, a database of its own, and a desk that holds the test directory. With the setting
 * `desk: 'autotask'`, the desk is the stand-in `autotask`, started with the `standIn` options.
 * `import` adds to either desk, and `stored` looks into either.
 */
export async function install(settings = {}, { standIn } = {}) {
  const folder = await mkdtemp(join(tmpdir(), 'ticketpost-test-'));
  const { url, database, drop } = await createTestDatabase();
  const configFile = join(folder, 'ticketpost.yaml');
  const ownsAutotask = settings.desk === 'autotask' && !settings.connections?.autotask?.zoneUrl;
  const { deskSettings = {}, ...desk } = await (ownsAutotask
    ? fillAutotask(standIn)
    : fillBuiltinDesk(database));
  const configure = (changes) =>
    writeFile(
      configFile,
      stringify([{ ...BASE, database: url }, deskSettings, settings, changes].reduce(merge)),
    );

  await configure({});

  return {
    ...desk,
    folder,
    configFile,
    database,
    /** Rewrites the config, with these changes to the settings that it was installed with. */
    configure,

    /** The notices in the `sent` folder, parsed, oldest first. */
    async sent() {
      const names = await readdir(join(folder, 'sent')).catch(() => []);
      const files = names.filter((name) => name.endsWith('.eml')).sort();
      return Promise.all(files.map(async (name) => simpleParser(await readFile(join(folder, 'sent', name)))));
    },

    async remove() {
      await desk.autotask?.close();
      await drop();
      await rm(folder, { recursive: true, force: true });
    },
  };
}
