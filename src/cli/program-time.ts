import { Argument, Option, type Command } from 'commander';
import { RELATIVE_PERIODS } from '../config/report-periods.ts';
import { count, lazy } from './declaring.ts';

const as = (): Option => new Option('--as <email>', 'who is doing this');

const loadBigTime = () => import('./commands/time-bigtime.ts');

const MOVES = {
  submit: 'hand a sheet in, which locks it',
  approve: 'approve a submitted sheet',
  'request-changes': 'send a submitted sheet back',
  reject: 'reject a submitted sheet',
  reopen: 'unlock a submitted or approved sheet',
};

export function addSheetCommands(sheet: Command): void {
  const load = () => import('./commands/sheet.ts');
  sheet
    .command('list')
    .description('list the sheets, the latest first')
    .option('--technician <email>', 'only theirs')
    .option('--state <state>', 'only those in this state, such as submitted')
    .option('--from <date>', 'only those that end on this day or later')
    .option('--to <date>', 'only those that start on this day or earlier')
    .option('--limit <n>', 'how many', count, 50)
    .action(lazy(load, 'list'));
  sheet
    .command('show')
    .argument('<id>', 'from the list', count)
    .description('show its entries, totals by day and history')
    .option('--csv', 'print its entries as CSV', false)
    .action(lazy(load, 'show'));
  for (const [action, description] of Object.entries(MOVES)) {
    sheet
      .command(action)
      .argument('<id>', 'from the list', count)
      .description(description)
      .addOption(as())
      .option('--reason <text>', 'why')
      .hook('preAction', (command) => void command.setOptionValue('action', action))
      .action(lazy(load, 'move'));
  }
  sheet
    .command('retry')
    .argument('<id>', 'from the list', count)
    .description('send its failed entries to BigTime again, less those that BigTime no longer shows')
    .action(lazy(loadBigTime, 'retryAll'));
  sheet
    .command('periods')
    .description('list the periods that the settings give')
    .option('--from <date>', 'a day in the first one (default: today)')
    .option('--limit <n>', 'how many', count, 12)
    .action(lazy(load, 'periods'));
}

export function addTimeCommands(time: Command): void {
  const load = () => import('./commands/time.ts');
  time
    .command('log <number> <hours>')
    .description('log time on a ticket or task')
    .addOption(as().makeOptionMandatory())
    .option('--technician <email>', 'who did the work, if it was someone else')
    .option('--day <date>', 'when (default: it ends now)')
    .option('--summary <text>', 'what was done')
    .option('--role <role>', 'another of their roles')
    .option('--no-billable', 'it is not to be billed')
    .action(lazy(load, 'log'));
  time
    .command('general <activity> <hours>')
    .description('log time that is on no ticket or task')
    .addOption(as().makeOptionMandatory())
    .option('--technician <email>', 'who spent it, if it was someone else')
    .option('--day <date>', 'when (default: today)')
    .option('--summary <text>', 'what it was for')
    .action(lazy(load, 'general'));
  time
    .command('change')
    .argument('<id>', "an entry, from its sheet's list", count)
    .description('change an entry')
    .addOption(as())
    .option('--hours <hours>', 'its new length')
    .option('--day <date>', 'its new day')
    .option('--summary <text>', 'its new summary')
    .option('--billable', 'it is to be billed')
    .option('--no-billable', 'it is not')
    .action(lazy(load, 'change'));
  time
    .command('remove')
    .argument('<id>', "an entry, from its sheet's list", count)
    .description('remove an entry')
    .addOption(as())
    .action(lazy(load, 'remove'));
  time
    .command('failures')
    .description('list the entries and deletions that BigTime did not take')
    .option('--limit <n>', 'how many', count, 50)
    .action(lazy(loadBigTime, 'failures'));
  time
    .command('retry')
    .argument('<id>', 'an entry, from the failures', count)
    .description('send it to BigTime again: as a new entry, if BigTime no longer shows it')
    .action(lazy(loadBigTime, 'retry'));
  time
    .command('dismiss')
    .argument('<id>', 'an entry, from the failures', count)
    .description('clear a failure that has been put right in BigTime')
    .action(lazy(loadBigTime, 'dismiss'));
}

export function addTimerCommands(timer: Command): void {
  const load = () => import('./commands/timer.ts');
  const add = (usage: string, description: string): Command =>
    timer.command(usage).description(description).addOption(as().makeOptionMandatory());
  add('list', 'list your timers').action(lazy(load, 'list'));
  add('start <number>', 'start or resume the timer on a ticket or task, and pause any other')
    .option('--note <text>', 'what you are doing')
    .action(lazy(load, 'start'));
  add('pause <number>', 'pause it').action(lazy(load, 'pause'));
  add('stop <number>', 'turn it into a time entry')
    .option('--summary <text>', 'what was done (default: its note)')
    .option('--hours <hours>', 'in place of what it counted')
    .action(lazy(load, 'stop'));
  add('discard <number>', 'drop it, and log nothing').action(lazy(load, 'discard'));
}

export function addReportCommands(report: Command): void {
  report
    .command('period')
    .addArgument(new Argument('<key>', 'a relative period').choices(RELATIVE_PERIODS))
    .description('print when a period starts and ends, with no config')
    .option('--at <date>', 'as seen on this local date, or at this ISO time (default: now)')
    .option('--timezone <zone>', "an IANA name (default: this machine's)")
    .action(lazy(() => import('./commands/report-period.ts'), 'reportPeriod'));
  const load = () => import('./commands/report.ts');
  report
    .command('make <file>')
    .description('write a report to an .html, .pdf or .csv file')
    .addOption(
      new Option('--period <key>', 'a relative period')
        .choices(RELATIVE_PERIODS)
        .default('previous_month')
        .conflicts(['from', 'to']),
    )
    .option('--from <date>', 'the first day of a range')
    .option('--to <date>', 'its last day')
    .option('--company <name>', 'only this company')
    .option('--title <text>', 'its heading', 'Service report')
    .action(lazy(load, 'make'));
  report
    .command('send <name>')
    .description('have the daemon deliver a report now')
    .action(lazy(load, 'send'));
}
