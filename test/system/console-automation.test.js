import { screenshot, useBrowser } from '../support/browser.js';
import { useConsole } from '../support/console.js';

const app = useConsole();
const browser = useBrowser(app);

test('an admin writes a rule with completion, tests it, saves it and reads its run', async () => {
  const page = await browser.open('admin', '/automation');
  await page.getByRole('link', { name: 'Add a rule' }).click();
  await page.getByText('No mistakes.').waitFor();
  await page.getByLabel('Name').fill('greet');
  const editor = page.locator('#definition');
  await editor.fill('steps:\n  - action: render\n    store: job\n    text: "');
  await editor.pressSequentially('{{email.s');
  await editor.press('Enter');
  await page.keyboard.insertText('}}"\n  - action: render\n    store: title\n    text: "Failed: {{');
  expect(await page.getByRole('option', { selected: true }).first().textContent()).toBe('custom.job');
  await screenshot(page, 'automation-completion', { widths: [1280] });
  for (const key of ['ArrowDown', 'ArrowUp', 'Tab']) await editor.press(key);
  await editor.pressSequentially('}}"');

  await page
    .getByLabel('A mail, with its headers')
    .fill('From: jobs@backup.example\nSubject: Nightly\n\nIt failed.');
  await page.getByRole('button', { name: 'Run the test' }).click();
  await page.getByText('custom.title = "Failed: Nightly"').first().waitFor();
  await screenshot(page, 'automation-editor');
  await page.getByRole('button', { name: 'Save' }).click();
  await page.getByText('Saved.').waitFor();

  await app.receive({ subject: 'Weekly' });
  await page.goto('/automation');
  await screenshot(page, 'automation');
  await page.getByRole('link', { name: 'Runs' }).click();
  await page.getByRole('link', { name: 'greet' }).click();
  await page.getByText('custom.title = "Failed: Weekly"').first().waitFor();
  await screenshot(page, 'automation-run', { dark: true });
  expect(page.problems).toEqual([]);
}, 60_000);
