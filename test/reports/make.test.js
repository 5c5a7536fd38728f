import { parse } from 'csv-parse/sync';
import { UserError } from '../../src/platform/errors.ts';
import { makeReport } from '../../src/reports/make.ts';
import { resolvePeriod } from '../../src/reports/periods.ts';
import { THEO, token, TOKEN_PASSWORD } from '../support/compose.js';
import { useTicketpost } from '../support/ticketpost.js';

const DAY = 86_400_000;
const timezone = 'Pacific/Auckland';
const day = (offset) => new Date(Date.now() + offset * DAY).toISOString().slice(0, 10);
const days = (from, to) => resolvePeriod({ from, to }, new Date(), timezone);

describe.each(['builtin', 'autotask'])('on the %s desk', (desk) => {
  const app = useTicketpost({
    ...(desk === 'autotask' && { desk }),
    timezone,
    rules: [
      {
        name: 'Backups',
        mailbox: 'support',
        when: 'email.subject begins with "Backup"',
        steps: [
          { action: 'alert', key: 'backup', title: 'Backup failed', company: 'maple' },
          { action: 'stop-message' },
        ],
      },
    ],
    mailboxes: {
      support: {},
      trial: { address: 'trial@lighthouse.example', shadow: true },
      tokens: {
        address: 'tokens@lighthouse.example',
        ates: { id: 'lighthouse.example', password: TOKEN_PASSWORD },
      },
      kaseya: { address: 'kaseya@lighthouse.example', kaseya: true },
    },
  });
  const make = (request) =>
    makeReport(app.services, {
      title: 'Service report',
      sections: ['mail', 'tickets', 'time'],
      company: null,
      period: days(day(-3), day(3)),
      ...request,
    });
  const query = (...statement) => app.services.database.query(...statement);

  beforeAll(async () => {
    // The directory's own ticket is no part of the period.
    await query(`UPDATE target SET created_at = '2020-01-01'`);
    const [harbor, juniper] = await app.receiveAll([
      {},
      { from: 'raj@juniper.example' },
      { headers: { 'Auto-Submitted': 'auto-replied' } },
      { mailbox: 'trial' },
      {
        mailbox: 'tokens',
        from: 'rmm@beacon.example',
        text: `Disk full\n${token('<Customer name="Harbor Dental"/>')}`,
      },
      { mailbox: 'kaseya', from: 'rmm@beacon.example', subject: 'files01.maple is offline' },
      { mailbox: 'kaseya', subject: 'No machine here' },
    ]);
    await app.receiveAll([
      { from: THEO, subject: harbor.target.number, text: '#T=1.5\nFixed.' },
      { from: 'ines@lighthouse.example', subject: juniper.target.number, text: '#T=0.25\nLooked.' },
    ]);
  });

  test('counts mail, tickets, alerts and time, but no shadow mail', async () => {
    const { figures } = await make();
    expect(figures.totals).toEqual({ mails: 8, tickets: 5, alerts: 2, hours: 1.75 });
    expect(figures.mail.byOutcome).toEqual([
      { outcome: 'ticket', reason: null, mails: 5 },
      { outcome: 'time-entry', reason: null, mails: 2 },
      { outcome: 'ignored', reason: 'auto-reply', mails: 1 },
    ]);
    expect(figures.tickets.byCompany).toEqual([
      { company: 'Harbor Dental', tickets: 3, alerts: 1 },
      { company: 'maple', tickets: 1, alerts: 1 },
      { company: 'Juniper & Co', tickets: 1, alerts: 0 },
    ]);
    const hours = (...names) =>
      [1.5, 0.25].map((sum, index) => ({ name: names[index], hours: sum, billable: sum }));
    expect(figures.time).toMatchObject({
      byTechnician: hours('Theo Marsh', 'Ines Duarte'),
      byCompany: hours('Harbor Dental', 'Juniper & Co'),
      byRole: hours('Engineer', 'Architect'),
    });
  });

  test("a company's report holds nobody else's data", async () => {
    const report = await make({ company: ' harbor DENTAL' });
    expect(report.figures.totals).toEqual({ mails: 4, tickets: 3, alerts: 1, hours: 1.5 });
    for (const format of [
      JSON.stringify(report.figures),
      report.html,
      report.text,
      report.page(),
      report.csv(),
    ]) {
      expect(format).toContain('Harbor Dental');
      expect(format).not.toMatch(/Juniper|maple|Ines|Architect|auto-reply/);
    }
  });

  test('refuses an unknown company', () => expect(make({ company: 'Harbor' })).rejects.toThrow(UserError));

  test('holds only the sections asked for', async () => {
    const report = await make({ sections: ['tickets'] });
    const tables = new Set(parse(report.csv(), { from: 2 }).map(([table]) => table));
    expect([...tables]).toEqual(['Totals', 'Tickets and alerts by company']);
    expect(report.text).not.toMatch(/Hours|Mails/);
  });

  test.each([
    ['with no mail', days('2019-01-01', '2019-01-31')],
    ['with no days', resolvePeriod('current_month', new Date('2019-03-01T00:00Z'), timezone)],
  ])('a period %s says that it is empty', async (_, period) => {
    const report = await make({ period });
    for (const format of [report.html, report.text, report.csv()])
      expect(format).toContain('nothing to report');
  });

  test('charts mail by local day, and a long period by larger parts', async () => {
    const times = ['2021-04-03T10:59Z', '2021-04-03T11:00Z', '2021-04-04T11:59Z', '2021-04-04T12:00Z'];
    const headers = { 'Auto-Submitted': 'auto-replied' };
    await app.receiveAll(times.map((time) => ({ headers, receivedAt: new Date(time) })));
    const chart = async (from, to) => (await make({ period: days(from, to) })).figures.mail;

    // The clocks went back on the 4th.
    expect((await chart('2021-04-03', '2021-04-04')).overTime).toEqual([
      { day: '2021-04-03', mails: 1 },
      { day: '2021-04-04', mails: 2 },
    ]);
    const year = await chart('2021-01-01', '2021-12-31');
    expect(year.unit).toBe('month');
    expect(year.overTime[3]).toEqual({ day: '2021-04-01', mails: 4 });
  });

  if (desk === 'builtin') {
    test("general time counts, but in no company's report", async () => {
      await query(`
        INSERT INTO time_entry (technician_id, role, hours, started_at, ended_at, day, activity, billable, summary, internal)
        SELECT id, 'Engineer', 2, '2022-05-01T20:00Z', '2022-05-01T22:00Z', '2022-05-02', 'Training', false, '', true
        FROM technician WHERE email = '${THEO}'`);
      const period = days('2022-05-02', '2022-05-02');
      expect((await make({ period })).figures.time.byCompany).toEqual([
        { name: null, hours: 2, billable: 0 },
      ]);
      expect((await make({ period, company: 'Lighthouse IT' })).figures.totals.hours).toBe(0);
    });
  }

  test("counts what a rule's alert step writes", async () => {
    await app.receiveAll(
      [1, 2].map((night) => ({
        subject: `Backup ${night}`,
        receivedAt: new Date(`2023-02-0${night}T00:00Z`),
      })),
    );
    const { figures } = await make({ period: days('2023-02-01', '2023-02-02'), company: 'maple' });
    expect(figures.totals).toMatchObject({ mails: 2, alerts: 2 });
  });

  test("a company's report counts mail that was refused for one of its tickets", async () => {
    const receivedAt = new Date('2023-06-01T00:00Z');
    const { target } = await app.receive({ receivedAt });
    await app.receive({ from: THEO, subject: target.number, text: '#T=soon', receivedAt });
    const outcomesOf = async (company) =>
      (await make({ period: days('2023-06-01', '2023-06-01'), company })).figures.mail.byOutcome;
    expect(await outcomesOf('Harbor Dental')).toEqual([
      { outcome: 'failed', reason: 'invalid-indicator', mails: 1 },
      { outcome: 'ticket', reason: null, mails: 1 },
    ]);
    expect(await outcomesOf('maple')).toEqual([]);
  });

  if (desk === 'autotask') {
    test('two companies of one name never share a report', async () => {
      const receivedAt = new Date('2023-09-01T00:00Z');
      const senders = ['ann@north.example', 'bob@south.example'];
      await app.import({
        companies: senders.map((email) => ({ name: email, contacts: [{ name: 'Pat Lee', email }] })),
      });
      const twins = app.autotask.tenant
        .all('Companies')
        .filter(({ companyName }) => senders.includes(companyName));
      for (const twin of twins) twin.companyName = 'Twin Oaks';
      for (const [index, from] of senders.entries()) {
        const { target } = await app.receive({ from, receivedAt });
        await app.receive({ from: THEO, subject: target.number, text: `#T=${index + 1}`, receivedAt });
      }
      const totals = async () =>
        (await make({ period: days('2023-08-31', '2023-09-01'), company: 'Twin Oaks' })).figures.totals;

      await expect(totals()).rejects.toThrow('Several companies');
      twins[0].companyName = 'Twin Oaks North';
      expect(await totals()).toEqual({ mails: 2, tickets: 1, alerts: 0, hours: 2 });
      twins[1].isActive = false;
      await expect(totals()).rejects.toThrow('Several companies');
    });
  }

  test('says what is missing once retention has emptied the plans', async () => {
    await query('UPDATE mail SET plan = NULL');
    const { figures, text } = await make();
    expect(figures.totals).toMatchObject({ mails: 8, tickets: 5, hours: desk === 'builtin' ? 1.75 : 0 });
    expect(text.includes('no longer has their hours: 2.')).toBe(desk === 'autotask');
  });
});
