// npm runs this after an install in the checkout, before it packs, and on its own clone of a git URL.
import { existsSync } from 'node:fs';
import { build, COMMAND } from './compile.mjs';
import { ensurePackages } from './install.mjs';
import { inProject } from './step.mjs';

const { npm_command: command, NODE_ENV: mode } = process.env;
const hasCompiler = existsSync(inProject('node_modules', 'typescript'));

// `npm ci --omit=dev` has asked for no compiler, and must not be given one. npm sets NODE_ENV to say so.
const omitsDev = ['ci', 'install'].includes(command) && mode === 'production' && !hasCompiler;
// `npx ticketpost` links the checkout, which runs this before every command.
const onlyRuns = command === 'exec' && existsSync(COMMAND);

if (!omitsDev && !onlyRuns) {
  ensurePackages();
  build();
}
