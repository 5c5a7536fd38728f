import { parentPort, workerData } from 'node:worker_threads';
import { read } from '../../triage/read.ts';
import { asBuffer, ownedMemory } from './transfer.ts';

// An error here ends the thread, which is how the pool hears of it.

const passwords = workerData as string[];

parentPort?.on('message', (raw: Uint8Array) => {
  void read(asBuffer(raw), passwords).then((reading) =>
    parentPort?.postMessage(reading, ownedMemory(reading.email.attachments.map(({ content }) => content))),
  );
});

parentPort?.postMessage('ready');
