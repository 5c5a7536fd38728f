import { simpleParser } from 'mailparser';
import { jsonLines, runJson, startDaemon } from './command.js';
import { compose, MIA, SUPPORT, THEO } from './compose.js';
import { eventually } from './eventually.js';
import { install, merge } from './installation.js';

const MARKER = '[*** Please enter replies above this line ***]';

/** Theo hears of each new ticket, and his mail needs proof, as it does by default. */
const SETTINGS = {
  mailboxes: {
    support: { verifyTechnicians: 'strict', ticket: { success: { technicians: [THEO] } } },
  },
};

const ON_THE_DESK = `
  SELECT number, status, hours::float, summary FROM target LEFT JOIN time_entry ON target_id = target.id
  WHERE title = 'The printer jams'`;

/**
 * Takes one ticket through its life on the built daemon, and checks each step from outside.
 *
 * - `settings` connect the support mailbox and the notices to the servers
 * - `deliver(raw)` puts a mail in the inbox, and `sent()` gives the notices that have left, as bytes
 * - `filed()` gives the mails in the folder that they are moved to
 * - `proof` is the header with which that mail server vouches for Theo
 */
export async function closeTheLoop({ settings, deliver, sent, filed, proof }) {
  const installation = await install(merge(SETTINGS, settings));
  const notices = () => Promise.all(sent().map((raw) => simpleParser(raw)));
  const noticeTo = (address, saying) =>
    eventually(async () =>
      (await notices()).find(({ to, text }) => to.value[0].address === address && text.includes(saying)),
    );
  let daemon;

  try {
    await deliver(await compose({ subject: 'From before Ticketpost' }), { receivedAt: new Date(0) });
    daemon = await startDaemon(installation.configFile);

    await deliver(await compose({ subject: 'The printer jams', messageId: '<jam@harbor.example>' }));
    const receipt = await noticeTo(MIA, 'The printer jams');
    const [number] = /T\d{8}\.\d{4}/.exec(receipt.subject);
    expect(receipt).toMatchObject({
      from: { value: [{ address: SUPPORT }] },
      inReplyTo: '<jam@harbor.example>',
    });
    expect(receipt.text.startsWith(MARKER)).toBe(true);

    await deliver(
      await replyTo(await noticeTo(THEO, number), '#T=.5 #S=Complete\nReplaced the roller.', proof),
    );
    await noticeTo(THEO, 'You have logged 0.5 h');
    await eventually(async () => (await filed()).length === 2);

    const { status, stdout, stderr } = await daemon.stop();
    expect({ status, stdout }).toEqual({ status: 0, stdout: '' });
    expect(jsonLines(stderr).filter(({ level }) => level !== 'info')).toEqual([]);
    expect((await notices()).map(({ to }) => to.value[0].address).sort()).toEqual([MIA, THEO, THEO]);

    expect(await runJson(['history', '--config', installation.configFile])).toMatchObject([
      { outcome: 'time-entry', author: THEO, hours: 0.5, text: 'Replaced the roller.', target: { number } },
      { outcome: 'ticket', author: MIA, target: { number, status: 'New', company: 'Harbor Dental' } },
    ]);
    expect(await installation.database.query(ON_THE_DESK)).toEqual([
      { number, status: 'Complete', hours: 0.5, summary: 'Replaced the roller.' },
    ]);
  } finally {
    await daemon?.stop('SIGKILL');
    await installation.remove();
  }
}

/** As a mail client would write it, with the notice quoted below. */
const replyTo = (notice, text, proof) =>
  compose({
    from: THEO,
    to: notice.from.value[0].address,
    subject: `Re: ${notice.subject}`,
    inReplyTo: notice.messageId,
    text: `${text}\n\nOn Monday, ${notice.from.text} wrote:\n${notice.text.replace(/^/gm, '> ')}`,
    topHeaders: [proof],
  });
