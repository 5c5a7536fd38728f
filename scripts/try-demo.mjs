import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';

const TICKET_NUMBER = /T\d{8}\.\d{4}/;

/** Runs a command that starts the demo, until it has made a ticket. It must then stop cleanly. */
export async function tryDemo([command, ...args], cwd) {
  const demo = spawn(command, args, {
    cwd,
    stdio: ['ignore', 'pipe', 'inherit'],
    // `npm start` may have to install and build first.
    timeout: 600_000,
    killSignal: 'SIGKILL',
  });

  let output = '';
  demo.stdout.on('data', (text) => {
    output += text;
    if (TICKET_NUMBER.test(output) && !demo.killed) demo.kill('SIGTERM');
  });
  const [code, signal] = await once(demo, 'close');

  assert.match(output, TICKET_NUMBER);
  assert.equal(signal ?? code, 0, 'The demo did not stop cleanly.');
}
