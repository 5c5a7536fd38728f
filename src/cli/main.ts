#!/usr/bin/env node
import { createProgram } from './program.ts';

/** Errors whose message says all that there is to say. Any other is our fault, and shows its stack. */
const EXPLAINED = ['UserError', 'UnreadableFile', 'Outage', 'Refused'];

// `ticketpost history | head` closes the pipe early.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

try {
  await createProgram().parseAsync();
} catch (error) {
  const { name, message, stack } = error as Error;
  process.stderr.write(`${EXPLAINED.includes(name) ? message : stack}\n`);
  process.exitCode = 1;
}
