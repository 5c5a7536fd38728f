import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { setTimeout } from 'node:timers/promises';

/**
 * A bad network in front of a loopback port.
 * - `delayMs` holds up each chunk, and `cutAfter` ends a connection once it has carried so many more chunks
 * - `freeze()` leaves the present connections open and silent for good, and `frozen` does so to new ones
 */
export async function startRelay(port) {
  const lines = new Set();
  const relay = {
    delayMs: 0,
    cutAfter: null,
    frozen: false,
    /** How many chunks a frozen connection has swallowed. */
    swallowed: 0,
    connections: () => lines.size,
    freeze: () => lines.forEach((line) => (line.frozen = true)),
    cut: () => lines.forEach((line) => line.cut()),
    async close() {
      relay.cut();
      await once(server.close(), 'close');
    },
  };

  const server = createServer({ allowHalfOpen: true, noDelay: true }, (near) => {
    const far = connect({ port, host: '127.0.0.1', noDelay: true });
    const line = {
      frozen: relay.frozen,
      chunks: 0,
      cut() {
        lines.delete(line);
        near.destroy();
        far.destroy();
      },
    };
    lines.add(line);
    carry(line, near, far);
    carry(line, far, near);
  });

  function carry(line, from, to) {
    let last = Promise.resolve();
    const end = () => void last.then(() => line.frozen || line.cut());
    from.on('end', end).on('error', end);
    from.on('data', (chunk) => {
      last = last.then(async () => {
        if (relay.delayMs) await setTimeout(relay.delayMs);
        if (line.frozen) relay.swallowed++;
        else if (relay.cutAfter !== null && line.chunks++ >= relay.cutAfter) line.cut();
        else to.write(chunk);
      });
    });
  }

  await once(server.listen(0, '127.0.0.1'), 'listening');
  return Object.assign(relay, { port: server.address().port });
}
