import { createSocket } from 'node:dgram';
import { once } from 'node:events';

const [NO_SUCH_NAME, SERVER_FAILURE] = [3, 2];

/** A DNS server on loopback that knows only TXT records (RFC 1035). Set `failing` to make it fail. */
export async function startDnsServer(records) {
  const socket = createSocket('udp4');
  const server = { asked: [], failing: false, close: () => socket.close() };

  socket.on('message', (query, peer) => {
    const labels = [];
    let at = 12;
    for (; query[at] > 0; at += query[at] + 1)
      labels.push(query.toString('latin1', at + 1, at + 1 + query[at]));
    const name = labels.join('.').toLowerCase();
    server.asked.push(name);

    const text = server.failing ? undefined : records[name];
    const code = server.failing ? SERVER_FAILURE : text ? 0 : NO_SUCH_NAME;
    const header = Buffer.from([query[0], query[1], 0x81, 0x80 | code, 0, 1, 0, text ? 1 : 0, 0, 0, 0, 0]);
    socket.send([header, query.subarray(12, at + 5), ...(text ? answer(text) : [])], peer.port, peer.address);
  });

  await once(socket.bind(0, '127.0.0.1'), 'listening');
  return Object.assign(server, { address: `127.0.0.1:${socket.address().port}` });
}

function answer(text) {
  const data = Buffer.from(
    text.replace(/.{1,255}/g, (piece) => String.fromCharCode(piece.length) + piece),
    'latin1',
  );
  return [Buffer.from([0xc0, 12, 0, 16, 0, 1, 0, 0, 0, 0, data.length >> 8, data.length & 255]), data];
}
