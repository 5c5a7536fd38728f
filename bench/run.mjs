// npm run bench              the headline: ingest beside mailparser alone
// npm run bench -- all       every measure (needs Debian's redis-server and dovecot-imapd, and 10 GB of disk)
// npm run bench -- NAME...   those measures
import { rm } from 'node:fs/promises';
import { cpus } from 'node:os';
import { build } from '../scripts/compile.mjs';
import { ensurePackages } from '../scripts/install.mjs';

ensurePackages();
build();
const { smallMail, writeMails } = await import('./mails.mjs');
const { MEASURES } = await import('./measures.mjs');
const { scratchFolder } = await import('./site.mjs');

const asked = process.argv.length > 2 ? process.argv.slice(2) : ['ingest'];
const names = asked.includes('all') ? Object.keys(MEASURES) : asked;
if (!names.every((name) => Object.hasOwn(MEASURES, name))) {
  console.error(`The measures are: all, ${Object.keys(MEASURES).join(', ')}`);
  process.exit(2);
}

console.log(`Node ${process.version}, ${cpus().length} cores of ${cpus()[0].model}\n`);
const mails = await writeMails(await scratchFolder(), 3000, (index) => smallMail('new', index));
try {
  for (const name of names) {
    for (const [label, figure] of Object.entries(await MEASURES[name](mails)))
      console.log(`${label.padEnd(48)}${figure}`);
  }
} finally {
  await rm(mails, { recursive: true, force: true });
}
