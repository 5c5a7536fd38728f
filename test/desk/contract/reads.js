import { MIA, THEO } from '../../support/compose.js';
import { openTicket, PROJECT, TASK, TICKET } from '../../triage/shorthand.js';
import { HARBOR, JUNIPER } from './setting.js';

const namesOf = (records) => records.map(({ name }) => name).sort();

export function reads(the) {
  const { read } = the;

  test('the lengths of its fields', () => {
    expect(read().limits).toEqual({
      title: 255,
      description: 8000,
      noteTitle: 250,
      note: 32000,
      summary: 32000,
    });
  });

  test('its choices', async () => {
    await the.site.import({ contactFields: [{ name: 'Site', type: 'list', values: ['East', 'West'] }] });
    const { statuses, ...lists } = await read().choices();
    expect(lists).toMatchObject({
      priorities: ['Low', 'Medium', 'High', 'Critical'],
      queues: ['Service Desk', 'Monitoring'],
      sources: ['Email', 'Monitoring Alert'],
      subIssues: ['Hardware', 'Storage'],
      contactFields: [
        { name: 'Site', type: 'list', required: false, defaultValue: null, values: ['East', 'West'] },
      ],
    });
    expect(namesOf(statuses.ticket)).toEqual(['Complete', 'In Progress', 'New', 'Waiting Customer']);
    for (const list of [statuses.ticket, statuses.task, statuses.project]) {
      expect(list).toContainEqual({ name: 'Complete', closes: true });
      expect(list).toContainEqual({ name: 'In Progress', closes: false });
    }
  });

  test('a ticket, with its choices and people by name', async () => {
    const choices = { status: 'Complete', priority: 'High', queue: 'Monitoring', subIssue: 'Storage' };
    const fields = { ...choices, workType: 'Remote', device: 'reception-pc', assignee: THEO };
    const { number } = await openTicket(the.site, fields);
    expect(await read().target(number.toLowerCase())).toEqual({
      ...{ kind: 'ticket', id: expect.any(Number), number, title: 'Fax hums', closed: true },
      ...{ company: { id: the.harbor.id, name: HARBOR, active: true }, contact: MIA, ...fields },
    });
  });

  test.each([
    ['ticket', TICKET, 'Scanner offline'],
    ['task', TASK, 'Run the cables'],
    ['project', PROJECT, 'New surgery'],
  ])('that a number is a %s', async (kind, number, title) => {
    expect(await read().target(number)).toMatchObject({
      kind,
      number,
      title,
      closed: false,
      company: the.harbor,
    });
  });

  test('everyone with an address, active or not', async () => {
    const addresses = [THEO, 'carl@lighthouse.example', 'otto@harbor.example', 'gus@sleepy.example'];
    const { technicians, contacts } = await read().people([...addresses, 'val@ledger.example']);
    expect(technicians.toSorted((a, b) => a.name.localeCompare(b.name))).toMatchObject([
      { name: 'Carl Weiss', active: false },
      { name: 'Theo Marsh', email: THEO, active: true, roles: ['Engineer', 'On Call'] },
    ]);
    expect(
      contacts.map(({ name, active, company }) => [name, active, company.name, company.active]).sort(),
    ).toEqual([
      ['Gus Reed', true, 'Sleepy Ltd', false],
      ['Otto Lind', false, HARBOR, true],
      ['Val Ames', true, HARBOR, true],
      ['Val Ames', true, JUNIPER, true],
    ]);
  });

  test('nothing for what it does not have', async () => {
    expect(await read().target('T20190101.0042')).toBeNull();
    expect(await read().people([])).toEqual({ technicians: [], contacts: [] });
    expect(await read().people(['nobody@far.example'])).toEqual({ technicians: [], contacts: [] });
    const field = { name: 'Undefined ID', value: '1' };
    expect([await read().companiesWith(field), await read().devicesWith(field)]).toEqual([[], []]);
    expect(await read().openTicketWith(the.harbor, field)).toBeNull();
  });

  test('an active contact or device by name, in one company', async () => {
    expect(await read().contactNamed(the.harbor, ' mia NOVAK ')).toEqual(the.mia);
    expect(await read().contactNamed(the.harbor, 'Otto Lind')).toBeNull();
    expect(await read().contactNamed(the.juniper, 'Mia Novak')).toBeNull();
    expect(await read().deviceNamed(the.harbor, 'RECEPTION-PC')).toMatchObject({
      name: 'reception-pc',
      company: the.harbor,
    });
    expect(await read().deviceNamed(the.juniper, 'reception-pc')).toBeNull();
  });

  test('the internal company', async () => {
    expect(await read().internalCompany()).toMatchObject({ name: 'Lighthouse IT', active: true });
  });

  test.each([
    ['companiesNamed', [' harbor DENTAL ', 'MAPLE', 'Sleepy Ltd', 'Juniper'], [HARBOR, 'maple']],
    ['companiesNamed', [], []],
    ['companiesWithContactsAt', 'ledger.example', [HARBOR, JUNIPER]],
    ['companiesWithContactsAt', 'harbor.example', [HARBOR]],
    ['companiesWithContactsAt', 'bor.example', []],
    ['companiesWithContactsAt', 'sleepy.example', []],
    ['companiesWithWebsiteAt', 'harbor.example', [HARBOR]],
    ['companiesWithWebsiteAt', 'bor.example', []],
    ['companiesWith', { name: 'beacon customer id', value: ' 007 ' }, [HARBOR]],
    ['companiesWith', { name: 'Beacon Customer ID', value: '7' }, []],
    ['devicesWith', { name: 'Beacon Device ID', value: '0099' }, ['files01']],
  ])('%s(%j) as %j', async (method, argument, names) => {
    expect(namesOf(await read()[method](argument))).toEqual(names);
  });

  test('no device that is retired, or whose company is', async () => {
    const fields = { 'Beacon Device ID': 'gone' };
    const retired = { company: HARBOR, name: 'old-pc', active: false, fields };
    await the.site.import({ devices: [retired, { company: 'Sleepy Ltd', name: 'dozer', fields }] });
    expect(await read().devicesWith({ name: 'Beacon Device ID', value: 'gone' })).toEqual([]);
    expect(await read().deviceNamed(the.harbor, 'old-pc')).toBeNull();
  });

  test("a company's newest open ticket with a field", async () => {
    const fields = { 'Beacon Alert ID': 'A-1' };
    await openTicket(the.site, { fields });
    const { number } = await openTicket(the.site, { fields });
    await openTicket(the.site, { fields, status: 'Complete' });
    const field = { name: 'Beacon Alert ID', value: 'a-1' };
    expect(await read().openTicketWith(the.harbor, field)).toMatchObject({ number });
    expect(await read().openTicketWith(the.juniper, field)).toBeNull();
  });
}
