import { once } from 'node:events';
import { chmod, mkdtemp, readFile, writeFile } from 'node:fs/promises';
import { createServer, type AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { defaultDataFolder } from '../../platform/data-folder.ts';
import { packagePath } from '../../platform/package-root.ts';

export const demoFixture = (...parts: string[]): string => packagePath('fixtures', 'demo', ...parts);

/** For mail, and for the console. */
const USUAL_PORTS = [2525, 8080];

/** Makes a new folder with the demo's config in it, and gives the config's path. */
export async function createDemoFolder(): Promise<string> {
  // As root, the database runs under another account, which a private TMPDIR would shut out.
  const parent = dirname(defaultDataFolder(join(tmpdir(), 'ticketpost-demo')));
  const folder = await mkdtemp(join(parent, 'ticketpost-demo-'));
  await chmod(folder, 0o755);

  let config = await readFile(demoFixture('ticketpost.yaml'), 'utf8');
  for (const usual of USUAL_PORTS) {
    const port = await freePort(usual).catch(() => freePort(0));
    config = config.replace(`:${usual}"`, `:${port}"`);
  }
  const file = join(folder, 'ticketpost.yaml');
  await writeFile(file, config);
  return file;
}

async function freePort(wanted: number): Promise<number> {
  const server = createServer().listen(wanted, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}
