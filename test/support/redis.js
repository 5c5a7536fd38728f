import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';

/** A private redis-server that keeps nothing on disk. After `stop`, `start` brings it back, empty. */
export async function startRedis({ password } = {}) {
  const port = await freePort();
  const settings = [
    '--bind',
    '127.0.0.1',
    '--port',
    port,
    '--save',
    '',
    ...(password ? ['--requirepass', password] : []),
  ];
  let server;

  const redis = {
    url: `redis://${password ? `:${encodeURIComponent(password)}@` : ''}127.0.0.1:${port}`,
    start: () => ready((server = spawn('redis-server', settings, { cwd: tmpdir() }))),
    /** Leaves its connections open and unanswered. */
    freeze: () => server.kill('SIGSTOP'),
    async stop() {
      if (server.kill('SIGKILL')) await once(server, 'exit');
    },
    async flush() {
      const { Redis } = await import('ioredis');
      const client = new Redis(redis.url);
      await client.flushall().finally(() => client.disconnect());
    },
  };
  await redis.start();
  return redis;
}

function ready(server) {
  return new Promise((resolve, reject) => {
    let output = '';
    server.stdout.on('data', (text) => (output += text).includes('Ready to accept') && resolve());
    server.on('exit', () => reject(new Error(`redis-server ended: ${output}`)));
    server.on('error', (cause) => reject(new Error('Run `apt-get install redis-server`.', { cause })));
  });
}

async function freePort() {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address();
  await once(probe.close(), 'close');
  return port;
}
