import { screenshot, useBrowser } from '../support/browser.js';
import { MIA, THEO } from '../support/compose.js';
import { useConsole } from '../support/console.js';

const app = useConsole();
const browser = useBrowser(app);

const SCRIPT = '<img src=x onerror=alert(1)>';
const press = (page, name) => page.getByRole('button', { name, exact: true }).click();
const follow = (page, name) => page.getByRole('link', { name, exact: true }).click();
const sees = (page, text) => page.getByText(text).first().waitFor();

async function expectOnlyText(page) {
  expect(await page.locator('main').innerText()).toContain(SCRIPT);
  expect(await page.locator('main img, main script').count()).toBe(0);
  expect(page.problems).toEqual([]);
}

test('a technician finds a ticket, works on it and replies', async () => {
  const { id, target } = await app.receive({
    subject: `Printer ${SCRIPT}`,
    text: `It jams on every page.\n${SCRIPT}`,
    attachments: [{ filename: `${SCRIPT}.html`, content: '<script>alert(1)</script>' }],
  });
  const page = await browser.open(await app.addUser({ role: 'technician', email: THEO }), '/tickets');
  await screenshot(page, 'tickets');
  await page.getByLabel('Search').fill('printer');
  await press(page, 'Search');
  await page.waitForURL(/q=printer/);
  await expectOnlyText(page);
  await follow(page, target.title);

  await page.locator('[name=assignee]').selectOption('Theo Marsh');
  await page.locator('[name=priority]').selectOption('High');
  await press(page, 'Save');
  await sees(page, 'The changes are saved');

  await page.getByText('Add a note').click();
  await page.locator('#notes textarea').fill(`Rollers are worn. ${SCRIPT}`);
  await press(page, 'Add the note');
  await sees(page, 'The note is added');

  await page.getByText('Log time').click();
  await page.getByLabel('Hours').fill('soon');
  await press(page, 'Log the time');
  await sees(page, 'is not a time');
  await page.getByLabel('Hours').fill('1:30');
  await page.getByLabel('Summary').fill('Changed the rollers.');
  await screenshot(page, 'ticket', { dark: true, widths: [1280] });
  await press(page, 'Log the time');
  await sees(page, '1.5 h are logged');

  await page.getByText('Reply to the customer').click();
  await page.locator('#replies textarea').fill('Please try it now.');
  await page.locator('#replies select').selectOption('Waiting Customer');
  await press(page, 'Send the reply');
  await sees(page, `on its way to ${MIA}`);

  expect(await page.locator('.timeline li').allInnerTexts()).toEqual(
    [
      /It jams/,
      /\.html/,
      /Internal[^]*Rollers/,
      /1\.5 h as Engineer Internal/,
      /Reply to \S+\s+\d[^]*try it/,
    ].map((pattern) => expect.stringMatching(pattern)),
  );
  expect(await app.services.desk.reader().target(target.number)).toMatchObject({
    status: 'Waiting Customer',
    priority: 'High',
    assignee: THEO,
  });
  expect(await page.getByRole('link', { name: `From ${MIA}` }).getAttribute('href')).toBe(`/mails/${id}`);
  await expectOnlyText(page);
  await screenshot(page, 'ticket');

  const [download] = await Promise.all([page.waitForEvent('download'), page.locator('.timeline a').click()]);
  expect(download.suggestedFilename()).toMatch(/^[^<>]+\.html$/);
}, 60_000);

test('a technician adds a company, a contact, a ticket and a project', async () => {
  const page = await browser.open('technician', '/companies');
  await follow(page, 'New company');
  await page.getByLabel('Name', { exact: true }).fill('harbor dental');
  await press(page, 'Save');
  await sees(page, 'exists already');
  await page.getByLabel('Name', { exact: true }).fill(SCRIPT);
  await page.getByLabel('New field').fill(SCRIPT);
  await page.getByLabel('Its value').fill('42');
  await press(page, 'Save');
  await sees(page, 'is saved');
  expect(await page.getByLabel(SCRIPT).inputValue()).toBe('42');
  await expectOnlyText(page);
  await screenshot(page, 'company');

  await page.goto('/import');
  const buffer = Buffer.from(`company,email,name\n${SCRIPT},kim@oak.example,Kim Oak`);
  await page.getByLabel('File').setInputFiles({ name: 'people.csv', mimeType: 'text/csv', buffer });
  await press(page, 'Import');
  await sees(page, 'Imported contacts: 1 new');
  await screenshot(page, 'import');

  await page.goto('/tickets/new');
  await page.getByLabel('Title').fill('New laptop');
  await page.getByLabel('Company').selectOption(SCRIPT);
  await page.getByLabel('Contact').fill('kim@oak.example');
  await screenshot(page, 'new-ticket');
  await press(page, 'Open the ticket');
  await follow(page, 'Kim Oak');
  await page.getByLabel('Active').uncheck();
  await press(page, 'Save');
  await sees(page, 'is saved');
  await follow(page, 'Contacts');
  expect(await page.getByRole('row', { name: 'Kim Oak' }).innerText()).toContain('Inactive');
  await expectOnlyText(page);
  await screenshot(page, 'contacts');

  await page.goto('/projects');
  await follow(page, 'New project');
  await page.getByLabel('Name').fill('Office move');
  await page.getByLabel('Company').selectOption('maple');
  await press(page, 'Add the project');
  await page.getByLabel('New task').fill(SCRIPT);
  await press(page, 'Add the task');
  await page.getByRole('link', { name: SCRIPT }).waitFor();
  await expectOnlyText(page);
  await screenshot(page, 'project');
}, 60_000);

test('a ticket is moved, and given a contact, a device, a due time and a new description', async () => {
  const { number } = (await app.receive({ from: 'raj@juniper.example' })).target;
  const page = await browser.open('technician', `/tickets/${number}`);
  const details = () => page.locator('.facts').first().innerText();
  const save = (name = 'Save') => Promise.all([page.waitForEvent('load'), press(page, name)]);

  await page.locator('[name=company]').selectOption('Harbor Dental');
  await save();
  await page.locator('[name=contact]').selectOption(MIA);
  await page.locator('[name=device]').selectOption('reception-pc');
  await page.getByLabel('Due').fill('2031-07-01T09:30');
  await save();
  expect(await details()).toMatch(/Harbor Dental[^]*Mia Novak[^]*reception-pc[^]*2031-07-01 09:30/);
  expect(await page.locator('.facts time').getAttribute('datetime')).toBe('2031-07-01T13:30:00.000Z');

  await page.getByText('Edit the description').click();
  await page.locator('#description textarea').fill(`It is the reception PC.\n${SCRIPT}`);
  await screenshot(page, 'ticket-change');
  await save('Save the description');
  await expectOnlyText(page);

  await page.locator('[name=contact]').selectOption('Nobody');
  await page.getByLabel('Due').fill('');
  await save();
  expect(await details()).toContain('reception-pc');
  expect(await details()).not.toMatch(/Mia Novak|Due/);
}, 60_000);

test('a stale directory page saves only what was changed on it', async () => {
  const api = async (...call) => (await app.as('admin').api(...call)).json;
  const { id } = await api('POST', '/api/v1/contacts', {
    name: 'Lee',
    email: 'lee@maple.example',
    company: 'maple',
    fields: { Room: '1', Desk: 'A', Post: 'Elm Row\nLeith' },
  });
  const page = await browser.open('technician', `/contacts/${id}`);
  await api('PATCH', `/api/v1/contacts/${id}`, {
    email: 'lee.oak@maple.example',
    active: false,
    fields: { Room: '2' },
  });
  await page.getByLabel('Name', { exact: true }).fill('Lee Oak');
  await page.getByLabel('Desk').fill('');
  await press(page, 'Save');
  await sees(page, 'is saved');
  expect(
    await app.database.query('SELECT name, email, active, fields FROM contact WHERE id = $1', [id]),
  ).toEqual([
    {
      name: 'Lee Oak',
      email: 'lee.oak@maple.example',
      active: false,
      fields: { Room: '2', Post: 'Elm Row\nLeith' },
    },
  ]);
});

test("a stale page leaves a technician's roles alone", async () => {
  const roles = (names) => ({ name: 'Ola', email: 'ola@lighthouse.example', roles: names });
  const { json } = await app
    .as('admin')
    .api('POST', '/api/v1/technicians', roles(['On Call', 'Architect', 'Engineer']));
  const page = await browser.open('admin', `/technicians/${json.id}`);
  await app.as('admin').api('PATCH', `/api/v1/technicians/${json.id}`, roles(['Engineer']));
  await page.getByLabel('Name', { exact: true }).fill('Ola Berg');
  await press(page, 'Save');
  await sees(page, 'is saved');
  const { technicians } = await app.services.desk.reader().people(['ola@lighthouse.example']);
  expect(technicians).toMatchObject([{ name: 'Ola Berg', roles: ['Engineer'] }]);
});

test("only an admin changes a technician's roles", async () => {
  const page = await browser.open('admin', '/technicians');
  await follow(page, 'Ines Duarte');
  await page.getByRole('checkbox', { name: 'On Call' }).check();
  await screenshot(page, 'technician');
  await press(page, 'Save');
  await sees(page, 'is saved');

  const other = await browser.open('technician', page.url());
  await sees(other, 'Architect, On Call');
  expect(await other.locator('main form').count()).toBe(0);
}, 60_000);
