import { readFileSync } from 'node:fs';
import { Command, InvalidArgumentError, Option } from 'commander';
import { packagePath } from '../platform/package-root.ts';
import { OUTCOMES } from '../triage/plan.ts';
import { USER_ROLES } from '../web/context.ts';
import { count, lazy } from './declaring.ts';
import { withHeadStart } from './head-start.ts';
import { addReportCommands, addSheetCommands, addTimeCommands, addTimerCommands } from './program-time.ts';
import { ROLES, type Role } from './roles.ts';

function roles(text: string): Role[] {
  return text.split(',').map((name) => {
    const role = ROLES.find((known) => known === name.trim());
    if (!role) throw new InvalidArgumentError(`The roles are ${ROLES.join(', ')}.`);
    return role;
  });
}

export function createProgram(): Command {
  const { version, description } = JSON.parse(readFileSync(packagePath('package.json'), 'utf8')) as {
    version: string;
    description: string;
  };
  const program = new Command('ticketpost')
    .description(description)
    .version(version)
    .option('--config <file>', 'the config file', './ticketpost.yaml')
    .option('--json', 'print one JSON object a line', false)
    .configureHelp({ showGlobalOptions: true });

  program
    .command('demo')
    .description('run with sample data, in a data folder of its own')
    .action(lazy(() => import('./commands/demo.ts'), 'demo'));

  program
    .command('init')
    .description('write a config to start from')
    .action(lazy(() => import('./commands/init.ts'), 'init'));

  program
    .command('check')
    .description('validate the config and try every connection')
    .action(lazy(() => import('./commands/check.ts'), 'check'));

  program
    .command('run')
    .description('run the daemon')
    .addOption(
      new Option('--role <roles>', 'which parts to run, with commas between')
        .argParser(roles)
        .default([...ROLES], ROLES.join(',')),
    )
    .action(lazy(() => import('./commands/run.ts'), 'run'));

  program
    .command('import <file...>')
    .description('load companies, contacts and more from YAML, JSON or CSV')
    .option('--encoding <name>', 'the code page of files that are not Unicode, such as windows-1250')
    .action(lazy(() => import('./commands/import.ts'), 'importFiles'));

  program
    .command('inspect <path...>')
    .description('show how mail is read, with no config or database')
    .action(lazy(() => import('./commands/inspect.ts'), 'inspect'));

  program
    .command('ingest <path...>')
    .description('send mail files through the queue and workers')
    .requiredOption('--mailbox <name>', 'the mailbox that receives them')
    .option('--dry-run', 'only show what would happen', false)
    .action(withHeadStart(lazy(() => import('./commands/ingest.ts'), 'ingest')));

  addTestOptions(program.command('test [path...]'))
    .description('try automation with no side effects, or check saved mails against expected results')
    .action(lazy(() => import('./commands/test.ts'), 'test'));

  program
    .command('history')
    .description('list the latest mails and what became of them')
    .option('--limit <n>', 'how many', count, 50)
    .addOption(
      new Option('--outcome <outcome>', 'only those with this outcome').choices([...OUTCOMES, 'waiting']),
    )
    .action(lazy(() => import('./commands/history.ts'), 'history'));

  program
    .command('show <id>')
    .description('show one mail, and why it went as it did')
    .option('--raw', 'print the original instead', false)
    .action(lazy(() => import('./commands/show.ts'), 'show'));

  program
    .command('replay <id>')
    .description("decide a mail anew, by today's config")
    .option('--dry-run', 'only show what would happen', false)
    .option('--force', 'even if it has written something already', false)
    .action(lazy(() => import('./commands/run-again.ts'), 'replayMail'));

  program
    .command('release <id>')
    .description('let a held, ignored or failed mail through')
    .action(lazy(() => import('./commands/run-again.ts'), 'releaseMail'));

  program
    .command('query <phrase...>')
    .description("find records on the desk, or write a query in one of Autotask's dialects")
    .addOption(
      new Option('--as <dialect>', 'only print the query, with no config')
        .choices(['filter', 'queryxml'])
        .conflicts('limit'),
    )
    .option('--entity <name>', 'what a JSON filter asks for, such as Tickets')
    .option('--limit <n>', "how many (default: the filter's MaxRecords, or 50)", count)
    .action(lazy(() => import('./commands/query.ts'), 'query'));

  addSheetCommands(program.command('sheet').description('list, export and approve time sheets'));
  addTimeCommands(program.command('time').description('log, change and remove time'));
  addTimerCommands(program.command('timer').description("run a technician's timers"));
  addReportCommands(program.command('report').description('make and send reports'));

  addUserCommands(program.command('user').description("manage the console's users"));
  addTokenCommands(program.command('token').description('manage API tokens'));

  program
    .command('backup <file>')
    .description('write the whole database to one file, even while the daemon runs')
    .action(lazy(() => import('./commands/backup.ts'), 'backup'));

  program
    .command('restore <file>')
    .description('load a backup into the database, while no daemon runs')
    .option('--force', 'even if that replaces data', false)
    .action(lazy(() => import('./commands/restore.ts'), 'restore'));

  return program;
}

function addTestOptions(test: Command): Command {
  const kinds = ['rule', 'macro', 'task', 'workflow', 'form', 'webhook'];
  for (const kind of kinds) {
    const others = kinds.filter((other) => other !== kind);
    test.addOption(new Option(`--${kind} <name>`, `run only this ${kind}`).conflicts(others));
  }
  return test
    .option('--mailbox <name>', 'the mailbox that receives the mails')
    .option('--input <json>', "a macro's or form's inputs, or the variables that a trigger brings")
    .option('--directory <file>', 'use a throw-away database that holds this directory');
}

const roleOption = (): Option =>
  new Option('--role <role>', 'what it may do').choices(USER_ROLES).default('viewer');

function addUserCommands(user: Command): void {
  const load = () => import('./commands/user.ts');
  user
    .command('add <email>')
    .description('add a user, with a password from a prompt or standard input')
    .addOption(roleOption())
    .option('--name <name>', 'the name that the console shows')
    .option('--link', 'print a link that sets the password, and do not ask for one', false)
    .action(lazy(load, 'add'));
  user.command('list').description('list the users').action(lazy(load, 'list'));
  user
    .command('password <email>')
    .description('set a password, from a prompt or standard input')
    .action(lazy(load, 'password'));
  user
    .command('link <email>')
    .description('print a one-time link that sets the password')
    .action(lazy(load, 'link'));
  user
    .command('role <email> <role>')
    .description(`change the role: ${USER_ROLES.join(', ')}`)
    .action(lazy(load, 'role'));
  user
    .command('disable <email>')
    .description("stop a user's sign-ins and tokens")
    .action(lazy(load, 'disable'));
  user.command('enable <email>').description('allow them again').action(lazy(load, 'enable'));
}

function addTokenCommands(token: Command): void {
  const load = () => import('./commands/token.ts');
  token
    .command('create <name>')
    .description('make a token, and show it once')
    .addOption(roleOption())
    .option('--user <email>', 'the user it belongs to')
    .action(lazy(load, 'create'));
  token.command('list').description('list the tokens').action(lazy(load, 'list'));
  token
    .command('revoke')
    .argument('<id>', 'from the list', count)
    .description('stop a token at once')
    .action(lazy(load, 'revoke'));
}
