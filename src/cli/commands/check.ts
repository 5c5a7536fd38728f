import { loadAutomation } from '../../automation/definitions/automation.ts';
import type { Config } from '../../config/config.ts';
import { loadConfig } from '../../config/load.ts';
import { checkDefaults } from '../../desk/check-defaults.ts';
import type { Desk } from '../../desk/desk.ts';
import { openDesk } from '../../desk/open-desk.ts';
import { openSource } from '../../intake/open-source.ts';
import { openTransport } from '../../notify/open-transport.ts';
import { loadTemplates } from '../../notify/templates.ts';
import { combine } from '../../pipeline/definitions/combine.ts';
import { latestVersions } from '../../pipeline/definitions/store.ts';
import type { Database } from '../../platform/database.ts';
import { messageOf } from '../../platform/errors.ts';
import { fault, fine, type Finding } from '../../platform/finding.ts';
import { createLog } from '../../platform/log.ts';
import { masked } from '../../platform/masked.ts';
import { Misconfigured } from '../../platform/misconfigured.ts';
import { openDatabase } from '../../platform/open-database.ts';
import { openQueue } from '../../platform/queue.ts';
import { findCompany } from '../../reports/figures/company.ts';
import { checkBigTime } from '../../timesheets/bigtime/check.ts';
import { checkPeriods } from '../../timesheets/settings.ts';
import type { Options } from '../options.ts';
import { print, printJson } from '../output.ts';

type Report = (subject: string, check: () => Promise<Finding[]> | Finding[]) => Promise<void>;

export async function check(options: Options): Promise<void> {
  const config = await loadConfig(options.config);
  // A mistake in a rule is a mistake in the file, and is reported as one.
  loadAutomation(config);
  checkPeriods(config);
  const said = new Set<string>();
  let faults = 0;

  const report: Report = async (subject, attempt) => {
    for (const finding of await findingsOf(attempt)) {
      const detail = finding.ok ? finding.detail : masked(finding.detail, config.secrets);
      const fix = finding.ok ? null : finding.fix;
      // A transport that is down says so for each address that it is tried with.
      if (said.has(`${subject} ${detail}`)) continue;
      said.add(`${subject} ${detail}`);
      if (fix) faults++;
      if (options.json) printJson({ check: subject, ok: finding.ok, detail, fix });
      else printFinding(subject, detail, fix);
    }
  };

  await report('config', () => [fine(`${options.config} is valid`)]);
  await report('templates', async () => [
    fine(`${(await loadTemplates(config)).names.length} templates load`),
  ]);
  const whole = await checkStorage(config, report);
  await checkSources(whole, report);
  await checkNotices(whole, report);
  for (const [name, connection] of Object.entries(config.connections)) {
    if (connection.type === 'bigtime') await report(`connection ${name}`, () => checkBigTime(connection));
  }

  if (!options.json) print(faults > 0 ? `\n${faults} to fix.` : '\nAll is well.');
  if (faults > 0) process.exitCode = 1;
}

function printFinding(subject: string, detail: string, fix: string | null): void {
  const start = `${fix ? 'FAULT' : 'ok   '}  ${subject.padEnd(20)}  `;
  print(start + detail.replace(/\.$/, ''));
  if (fix) print(`${' '.repeat(start.length)}Fix: ${fix}`);
}

async function findingsOf(attempt: Parameters<Report>[1]): Promise<Finding[]> {
  try {
    return await attempt();
  } catch (error) {
    return [
      error instanceof Misconfigured
        ? error.finding
        : fault(messageOf(error), 'Put that right, and check again.'),
    ];
  }
}

/** Gives the config with the console's definitions, as far as they can be read. */
async function checkStorage(config: Config, report: Report): Promise<Config> {
  const log = createLog({ level: 'silent', secrets: [] });
  const opening = openDatabase(config, log);
  await report('database', () => opening.then(() => [fine('It answers, and its tables are up to date')]));
  const database = await opening.catch(() => null);
  if (!database) return config;

  await report('queue', async () => {
    const queue = await openQueue(config.queue, database, log);
    return queue.check().finally(() => queue.close());
  });
  const whole = await checkDefinitions(config, database, report);
  const desk = await openDesk(config, database, log);
  if (await checkDesk(desk, whole, report)) await checkReports(desk, database, whole, report);
  await database.close();
  return whole;
}

async function checkDefinitions(config: Config, database: Database, report: Report): Promise<Config> {
  // A mistake in the templates has been reported already.
  const templates = await loadTemplates(config).catch(() => null);
  if (!templates) return config;
  const combined = await combine(
    { config, templates, automation: loadAutomation(config) },
    await latestVersions(database),
  );
  for (const { kind, name, problem } of combined.skipped) {
    const fix = 'Change or delete it in the console, or change the config file to suit it.';
    await report(`${kind} ${name}`, () => [fault(`It is skipped: ${problem}`, fix)]);
  }
  return combined.config;
}

/** Gives whether the desk can be read. */
async function checkDesk(desk: Desk, { mailboxes }: Config, report: Report): Promise<boolean> {
  const findings = await findingsOf(() => desk.check());
  await report('desk', () => findings);
  // The first finding is the sign-in. Without it, every mailbox would only repeat that fault.
  if (findings[0]?.ok === false) return false;
  const reader = desk.reader();
  for (const mailbox of mailboxes) {
    await report(`mailbox ${mailbox.name}`, async () => checkDefaults(mailbox, await reader.choices()));
  }
  return true;
}

async function checkReports(
  desk: Desk,
  database: Database,
  { reports }: Config,
  report: Report,
): Promise<void> {
  for (const { name, company } of reports) {
    if (company === null) continue;
    await report(`report ${name}`, async () => [
      fine(`It is about ${(await findCompany(database, desk, company)).name}`),
    ]);
  }
}

async function checkSources(config: Config, report: Report): Promise<void> {
  for (const mailbox of config.mailboxes) {
    await report(`mailbox ${mailbox.name}`, async () => (await openSource(config, mailbox))?.check() ?? []);
  }
  for (const [name, connection] of Object.entries(config.connections)) {
    if (connection.type !== 'smtp-listener') continue;
    await report(`connection ${name}`, async () =>
      (await import('../../intake/smtp/check.ts')).checkSmtpListener(connection),
    );
  }
}

async function checkNotices({ notices, connections, mailboxes }: Config, report: Report): Promise<void> {
  if (!notices) return report('notices', () => [fine('None are sent: the config has no notices')]);
  for (const from of notices.from ? [notices.from] : mailboxes.map(({ address }) => address)) {
    await report('notices', async () => {
      const transport = await openTransport(connections[notices.via]);
      return transport.check(from).finally(() => transport.close());
    });
  }
}
