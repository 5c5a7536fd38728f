import { spawnSync } from 'node:child_process';
import { join } from 'node:path';

export const inProject = (...parts) => join(import.meta.dirname, '..', ...parts);

/** Runs a command behind one line of progress. If it fails, shows its output and exits. */
export function step(progress, [command, ...args], env = {}) {
  console.error(`${progress}…`);
  const { status, error, stdout, stderr } = spawnSync(command, args, {
    cwd: inProject(),
    env: { ...process.env, ...env },
    encoding: 'utf8',
    maxBuffer: Infinity,
  });
  if (status === 0) return;
  console.error(error?.message ?? stdout + stderr);
  console.error(`That failed: ${[command, ...args].join(' ')}`);
  process.exit(status ?? 1);
}
