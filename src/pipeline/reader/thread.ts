import { parentPort, workerData } from 'node:worker_threads';
import { read } from '../../triage/read.ts';
import type { Reading } from '../../triage/reading.ts';
import { asBuffer, ownedMemory } from './transfer.ts';

// An error here ends the thread, which is how the pool hears of it.

const passwords = workerData as string[];

async function answer(raws: Uint8Array[]): Promise<void> {
  const readings: Reading[] = [];
  for (const raw of raws) readings.push(await read(asBuffer(raw), passwords));
  const files = readings.flatMap(({ email }) => email.attachments.map(({ content }) => content));
  parentPort?.postMessage(readings, ownedMemory(files));
}

parentPort?.on('message', (raws: Uint8Array[]) => void answer(raws));

parentPort?.postMessage('ready');
