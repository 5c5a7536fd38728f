import { simpleParser } from 'mailparser';
import { createTransport } from 'nodemailer';
import { startSession } from '../../src/web/access/sessions.ts';
import { addUser } from '../../src/web/access/users.ts';
import { startBigTime } from '../support/bigtime.js';
import { screenshot, startBrowser } from '../support/browser.js';
import { runCommand, runJson, startDaemon } from '../support/command.js';
import { MIA, SUPPORT, THEO } from '../support/compose.js';
import { eventually } from '../support/eventually.js';
import { install } from '../support/installation.js';
import { startSmtpSink } from '../support/smtp-sink.js';

const INES = 'ines@lighthouse.example';
const MANAGER = 'manager@lighthouse.example';
const WORKED_AT = new Date(Date.now() - 3 * 86_400_000).setUTCHours(18, 0, 0, 0);

let bigTime, sink, installation, daemon, browser;

beforeAll(async () => {
  bigTime = await startBigTime({ staff: [THEO], projects: ['HARBOR'] });
  sink = await startSmtpSink();
  installation = await install({
    connections: {
      in: { type: 'smtp-listener', listen: '127.0.0.1:0' },
      out: sink.connection,
      billing: { ...bigTime.connection, perMinute: 600, projects: { 'Harbor Dental': 'HARBOR' } },
    },
    notices: { via: 'out', from: SUPPORT, perMinute: 'off' },
    web: { listen: '127.0.0.1:0' },
    timesheets: { approvers: [INES] },
    reports: {
      weekly: {
        period: 'last_7_days',
        recipients: [MANAGER],
        attach: ['pdf', 'csv'],
        mail: { subject: '{{hours}} hours this week' },
      },
    },
  });
  daemon = await startDaemon(installation.configFile);
  browser = await startBrowser({ url: daemon.ready.url });
}, 90_000);

afterAll(async () => {
  await browser?.stop();
  await daemon?.stop();
  await Promise.all([installation?.remove(), sink?.close(), bigTime?.close()]);
});

const send = (mail) =>
  createTransport({ host: '127.0.0.1', port: daemon.ready.smtp.in, ignoreTLS: true }).sendMail({
    to: SUPPORT,
    ...mail,
  });

const mailTo = (address, saying) =>
  eventually(async () => {
    const mails = await Promise.all(
      sink.mails.filter(({ to }) => to === address).map(({ raw }) => simpleParser(raw)),
    );
    return mails.find(({ text }) => text.includes(saying));
  });

async function openAs(email, role, path) {
  const user = await addUser(installation.database, { email, name: email, role });
  return browser.open({ session: await startSession(installation.database, 'cookie', user.id) }, path);
}

const press = (page, name) => page.getByRole('button', { name, exact: true }).click();

test('mailed time is approved in the browser, reaches BigTime once, and adds up in the report', async () => {
  const config = ['--config', installation.configFile];
  await send({ from: MIA, subject: 'The printer jams', text: 'On every page.' });
  const { subject } = await mailTo(MIA, 'The printer jams');
  for (const text of ['#T=.5\nReplaced the roller.', '#T=1:15 #S=Complete\nCleaned the tray.'])
    await send({ from: THEO, subject: `Re: ${subject}`, date: new Date(WORKED_AT), text });
  await mailTo(THEO, 'You have logged 1.25 h');

  const [sheet] = await runJson(['sheet', 'list', ...config]);
  expect(sheet).toMatchObject({ state: 'draft', hours: 1.75 });
  const theirs = await openAs(THEO, 'technician', `/time/sheets/${sheet.id}`);
  await screenshot(theirs, 'draft-sheet');
  await press(theirs, 'Submit');
  await theirs.getByRole('button', { name: 'Reopen' }).waitFor();
  expect(await theirs.getByRole('button', { name: 'Approve' }).count()).toBe(0);
  expect(bigTime.entries).toEqual([]);

  bigTime.loseAnswers = 1;
  const approvers = await openAs(INES, 'technician', `/time/sheets/${sheet.id}`);
  await press(approvers, 'Approve');
  const SENT = `SELECT 1 FROM billed_entry WHERE state = 'sent'`;
  await eventually(async () => (await installation.database.query(SENT)).length === 2);
  expect(bigTime.entries.map(({ staff, project, Hours_IN }) => [staff, project, Hours_IN]).sort()).toEqual([
    [THEO, 'HARBOR', 0.5],
    [THEO, 'HARBOR', 1.25],
  ]);
  await approvers.reload();
  expect(await approvers.getByText('In BigTime').count()).toBe(2);
  await screenshot(approvers, 'approved-sheet');

  const admins = await openAs(MANAGER, 'admin', '/reports');
  admins.once('dialog', (dialog) => dialog.accept());
  await press(admins, 'Send now');
  const report = await mailTo(MANAGER, 'Theo Marsh');
  const [pdf, csv] = report.attachments.filter(
    ({ contentDisposition }) => contentDisposition === 'attachment',
  );
  expect(report.subject).toBe('1.75 hours this week');
  expect(pdf.content.subarray(0, 5).toString()).toBe('%PDF-');
  for (const name of ['Theo Marsh', 'Harbor Dental', 'Engineer'])
    expect(csv.content.toString()).toContain(`,${name},Hours,1.75`);
  expect([theirs, approvers, admins].flatMap(({ problems }) => problems)).toEqual([]);

  const file = `${installation.folder}/again.csv`;
  const [made] = await runJson(['report', 'make', file, '--period', 'last_7_days', ...config]);
  expect(made.totals.hours).toBe(1.75);
  expect((await runCommand(['report', 'send', 'monthly', ...config])).stderr).toContain('There are: weekly');
}, 180_000);
