import { screenshot, useBrowser } from '../support/browser.js';
import { THEO } from '../support/compose.js';
import { useConsole } from '../support/console.js';

const app = useConsole();
const browser = useBrowser(app);
const press = (page, name) => page.getByRole('button', { name, exact: true }).click();

test('a technician times a ticket, and corrects the entry on their sheet', async () => {
  const { number } = (await app.receive({ subject: 'The printer jams' })).target;
  const page = await browser.open(
    await app.addUser({ role: 'technician', email: THEO }),
    `/tickets/${number}`,
  );
  await press(page, 'Start a timer');
  await page.getByText('Running', { exact: true }).waitFor();
  await screenshot(page, 'time');
  await press(page, 'Stop and log');
  await page.locator('a[href^="/time/sheets/"]').click();

  await page.getByText('Change', { exact: true }).click();
  await page.getByLabel('New hours').fill('1:15');
  await press(page, 'Save');
  await page.getByText('The entry is saved').waitFor();
  expect(await page.locator('header.title').innerText()).toContain('1.25 hours, 1.25 billable');
  expect(page.problems).toEqual([]);
});

test('an admin changes the periods to months', async () => {
  const page = await browser.open('admin', '/settings/periods');
  await page.getByLabel('Unit').selectOption('Months');
  await press(page, 'Save');
  await page.getByText('Setting 1').waitFor();
  expect(await page.locator('td').first().innerText()).toMatch(/-01$/);
  await screenshot(page, 'periods');
});
