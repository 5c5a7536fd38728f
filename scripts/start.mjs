import { existsSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { build, COMMAND } from './compile.mjs';
import { ensurePackages } from './install.mjs';

ensurePackages();
build();

const args = process.argv.slice(2);
const configured = existsSync('ticketpost.yaml') || args.some((arg) => /^--config(=|$)/.test(arg));

// In this very process, so that signals and the exit code need no passing on.
process.argv = [process.execPath, COMMAND, configured ? 'run' : 'demo', ...args];
await import(pathToFileURL(COMMAND).href);
