// Installs the last commit in each way that docs/install.md offers, outside the checkout, and runs the demo.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { chmodSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { inProject } from './step.mjs';
import { tryDemo } from './try-demo.mjs';

const scratch = mkdtempSync(join(tmpdir(), 'ticketpost-installs-'));
process.on('exit', () => rmSync(scratch, { recursive: true, maxRetries: 10 }));
chmodSync(scratch, 0o755);
Object.assign(process.env, {
  npm_config_audit: 'false',
  npm_config_prefer_offline: 'true',
  npm_config_loglevel: 'error',
});

const run = (cwd, command, ...args) =>
  execFileSync(command, args, { cwd, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] }).trim();

async function installAndTry(name, source) {
  const folder = join(scratch, name);
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{ "private": true }');
  run(folder, 'npm', 'install', source);
  await tryDemo([join(folder, 'node_modules', '.bin', 'ticketpost'), 'demo'], folder);
  console.log(`Installed from ${name}, it runs the demo.`);
}

const clone = join(scratch, 'clone');
run(scratch, 'git', 'clone', '--quiet', inProject(), clone);
await tryDemo(['npm', 'start'], clone);
const { version } = JSON.parse(readFileSync(join(clone, 'package.json'), 'utf8'));
// With a cache of its own, so that npx leaves no link to the clone behind.
assert.equal(
  run(clone, 'npx', `--cache=${join(scratch, 'cache')}`, '--offline', 'ticketpost', '--version'),
  version,
);
console.log('A fresh clone runs the demo with npm start, and then npx ticketpost.');

const tarball = run(clone, 'npm', 'pack', '--pack-destination', scratch).split('\n').at(-1);
await installAndTry('tarball', join(scratch, tarball));
await installAndTry('git', `git+${pathToFileURL(clone).href}`);
