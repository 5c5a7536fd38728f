import { parentPort } from 'node:worker_threads';
import { readUnopened } from '../../src/triage/read-unopened.ts';

// A reader thread that reads only headers, and dies or hangs when the subject says so.

parentPort.on('message', (raws) => {
  const readings = raws.map((raw) => readUnopened(Buffer.from(raw), [], null));
  const subjects = readings.map(({ email }) => email.subject).join();
  if (subjects.includes('crash')) throw new Error('The parser fell over.');
  if (!subjects.includes('hang')) parentPort.postMessage(readings);
});

parentPort.postMessage('ready');
