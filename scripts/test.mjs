import { spawn } from 'node:child_process';
import { build } from './compile.mjs';
import { ensurePackages, ensureTestNode } from './install.mjs';
import { inProject } from './step.mjs';

ensurePackages();
const node = ensureTestNode();
build();

const [project, ...args] = process.argv.slice(2);
const projects = project === 'system' ? ['system', 'autotask'] : [project];
const jest = spawn(
  node,
  [
    '--experimental-vm-modules',
    '--disable-warning=ExperimentalWarning',
    inProject('node_modules', 'jest', 'bin', 'jest.js'),
    // Last, because it takes every word that follows as another project.
    ...args,
    '--selectProjects',
    ...projects,
  ],
  { cwd: inProject(), stdio: 'inherit', env: { ...process.env, NODE_ENV: 'test' } },
);
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => jest.kill(signal));
jest.on('exit', (code) => (process.exitCode = code ?? 1));
