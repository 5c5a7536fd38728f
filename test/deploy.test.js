import { readFileSync } from 'node:fs';
import { parse } from 'yaml';
import { ROLES } from '../src/cli/roles.ts';
import { parseConfig } from '../src/config/load.ts';
import { packagePath } from '../src/platform/package-root.ts';

const read = (file) => readFileSync(packagePath(file), 'utf8');
const { intake, worker } = parse(read('docker-compose.yml'), { merge: true }).services;

test('the example config loads with what Compose gives it, and listens where Compose and the image look', () => {
  const [file] = worker.volumes[0].split(':');
  const DATABASE_URL = worker.environment.DATABASE_URL.replace('${POSTGRES_PASSWORD}', 'sample');
  const config = parseConfig(read(file), packagePath(file), { ...worker.environment, DATABASE_URL });
  const portOf = (address) => Number(address.split(':').at(-1));

  expect(config).toMatchObject({ database: DATABASE_URL, queue: 'redis://redis:6379' });
  expect(intake.ports.map(portOf)).toEqual([
    portOf(config.connections.listener.listen),
    config.web.listen.port,
  ]);
  expect(read('Dockerfile')).toContain(`:${config.web.listen.port}/healthz`);
});

test('the services share out every role', () => {
  const roles = [intake, worker].flatMap(({ command }) => command.at(-1).split(','));
  expect(roles.sort()).toEqual([...ROLES].sort());
});
