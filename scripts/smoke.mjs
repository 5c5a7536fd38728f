// Runs the built demo on the Node that runs this script, from a folder outside the checkout.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { COMMAND } from './compile.mjs';

const TICKET_NUMBER = /T\d{8}\.\d{4}/;

const folder = mkdtempSync(join(tmpdir(), 'ticketpost-smoke-'));
chmodSync(folder, 0o755);
const demo = spawn(process.execPath, [COMMAND, 'demo'], {
  cwd: folder,
  stdio: ['ignore', 'pipe', 'inherit'],
  timeout: 120_000,
  killSignal: 'SIGKILL',
});

let output = '';
demo.stdout.on('data', (text) => {
  output += text;
  if (TICKET_NUMBER.test(output) && !demo.killed) demo.kill('SIGTERM');
});
const [code, signal] = await once(demo, 'close');
rmSync(folder, { recursive: true, maxRetries: 10 });

assert.match(output, TICKET_NUMBER);
assert.equal(signal ?? code, 0, 'The demo did not stop cleanly.');
console.log(`The demo made a ticket and stopped cleanly on Node ${process.version}.`);
