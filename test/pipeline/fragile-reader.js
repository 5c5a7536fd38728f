import { parentPort } from 'node:worker_threads';
import { readUnopened } from '../../src/triage/read-unopened.ts';

// A reader thread that reads only headers, and dies or hangs when the subject says so.

parentPort.on('message', (raw) => {
  const reading = readUnopened(Buffer.from(raw), [], null);
  if (reading.email.subject.includes('crash')) throw new Error('The parser fell over.');
  if (!reading.email.subject.includes('hang')) parentPort.postMessage(reading);
});

parentPort.postMessage('ready');
