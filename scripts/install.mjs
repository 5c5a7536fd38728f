import { existsSync, readFileSync } from 'node:fs';
import { inProject, step } from './step.mjs';

const npm = process.env.npm_execpath?.endsWith('npm-cli.js')
  ? [process.execPath, process.env.npm_execpath]
  : ['npm'];

/** Installs what the lock file names, unless it is all there. */
export function ensurePackages() {
  if (isInstalled()) return;
  const install = existsSync(inProject('node_modules')) ? ['install', '--no-save'] : ['ci'];
  // The product needs no install script, and Prisma's would try a download from outside the registry.
  step('Installing packages', [
    ...npm,
    ...install,
    '--include=dev',
    '--include=optional',
    '--ignore-scripts',
    // Under `prepare`, these would be inherited from the npm that runs it.
    '--global=false',
    '--dry-run=false',
  ]);
}

/** Jest needs Node 24 to load ES modules through `require`. Gives its path. */
export function ensureTestNode() {
  const node = inProject('node_modules', 'node', 'bin', 'node');
  if (!existsSync(node))
    step('Installing Node 24 for the tests', [...npm, 'rebuild', 'node', '--ignore-scripts=false']);
  return node;
}

function isInstalled() {
  // npm writes this last, so it is missing after an interrupted install.
  if (!existsSync(inProject('node_modules', '.package-lock.json'))) return false;
  return Object.entries(readJson('package-lock.json').packages).every(
    ([folder, { version, optional }]) =>
      !folder || optional || readJson(folder, 'package.json')?.version === version,
  );
}

function readJson(...parts) {
  const file = inProject(...parts);
  return existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : null;
}
