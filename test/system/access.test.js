import { screenshot, useBrowser } from '../support/browser.js';
import { useConsole } from '../support/console.js';

const app = useConsole();
const browser = useBrowser(app);
const NAME = '<img src=x onerror=alert(1)> Ida';
const PASSWORD = 'four plain words here';

test('an admin adds a user, who sets a password, signs out and signs in', async () => {
  const admin = await browser.open('admin', '/settings/users');
  await admin.getByLabel('Name').fill(NAME);
  await admin.getByLabel('Email').fill('ida@lighthouse.example');
  await admin.getByRole('button', { name: 'Add user' }).click();
  const link = await admin.locator('.secret').textContent();
  await screenshot(admin, 'users');
  await admin.getByRole('link', { name: NAME }).click();
  await admin.getByRole('heading', { name: NAME }).waitFor();
  await screenshot(admin, 'user');

  const page = await browser.open('anonymous', link);
  await page.locator('[name=password]').fill(PASSWORD);
  await page.locator('[name=again]').fill(PASSWORD);
  await screenshot(page, 'link');
  await page.getByRole('button').click();
  await page.getByRole('button', { name: 'Sign out' }).click();
  await page.getByText('You are signed out.').waitFor();

  await page.goto('/account');
  await page.getByLabel('Email').fill('ida@lighthouse.example');
  await page.getByLabel('Password').fill('not the password');
  await page.getByRole('button').click();
  expect(await page.getByRole('alert').textContent()).toMatch(/wrong/);
  await screenshot(page, 'sign-in');
  await page.getByLabel('Password').fill(PASSWORD);
  await page.getByRole('button').click();
  expect(await page.locator('.facts').textContent()).toContain(NAME);
  await screenshot(page, 'account');
  expect([...admin.problems, ...page.problems]).toEqual([]);
}, 120_000);

test('a new token is shown, and the audit log tells of it', async () => {
  const page = await browser.open('admin', '/settings/tokens');
  await page.getByLabel('Name').fill('Billing export');
  await page.getByRole('button', { name: 'Create token' }).click();
  expect(await page.locator('.secret').textContent()).toMatch(/^tp_/);
  await screenshot(page, 'tokens');
  await page.getByRole('link', { name: 'Audit log' }).click();
  expect(await page.getByRole('row', { name: 'token.create' }).textContent()).toContain('Billing export');
  await screenshot(page, 'audit', { dark: true });
}, 120_000);
