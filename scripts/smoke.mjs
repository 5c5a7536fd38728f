// Runs the built demo on the Node that runs this script, from a folder outside the checkout.
import { chmodSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { COMMAND } from './compile.mjs';
import { tryDemo } from './try-demo.mjs';

const folder = mkdtempSync(join(tmpdir(), 'ticketpost-smoke-'));
process.on('exit', () => rmSync(folder, { recursive: true, maxRetries: 10 }));
chmodSync(folder, 0o755);

await tryDemo([process.execPath, COMMAND, 'demo'], folder);
console.log(`The demo made a ticket and stopped cleanly on Node ${process.version}.`);
