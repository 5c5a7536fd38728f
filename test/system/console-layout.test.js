import { screenshot, useBrowser } from '../support/browser.js';
import { useConsole } from '../support/console.js';

const app = useConsole();
const browser = useBrowser(app);
const PHONE = { width: 390 };

const overflows = (page) => page.locator('html').evaluate((root) => root.scrollWidth > root.clientWidth);

test.each([1280, 390])('a long name keeps to one line at %i pixels', async (width) => {
  const email = `administrator.of.everything.${width}@lighthouse.example`;
  const page = await browser.open(await app.addUser({ role: 'admin', email, name: email }), '/', { width });
  const lines = await page.getByTitle(email).evaluate((link) => {
    const range = link.ownerDocument.createRange();
    range.selectNode(link.firstChild);
    return new Set([...range.getClientRects()].map(({ top }) => top)).size;
  });
  expect(lines).toBe(1);
  expect(await overflows(page)).toBe(false);
  await screenshot(page, 'long-name', { widths: [width] });
});

test('on a phone, all mails can be chosen, and the buttons are then in sight', async () => {
  await app.receiveAll(Array.from({ length: 12 }, (_, n) => ({ subject: `Out of office, room ${n}` })));
  const page = await browser.open('technician', '/mails?attention=1', PHONE);
  await page.getByText('Choose all').click();
  const { y, height } = await page.getByRole('button', { name: 'Dismiss' }).boundingBox();
  expect(y + height).toBeLessThanOrEqual(page.viewportSize().height);
  expect(await overflows(page)).toBe(false);
  await screenshot(page, 'choose-all');
  await page.getByRole('button', { name: 'Dismiss' }).click();
  await page.getByText('Dismissed 12 mails').waitFor();
}, 60_000);

test('on a phone, every tab of Settings is in sight', async () => {
  const page = await browser.open('admin', '/settings', PHONE);
  const { x, width } = await page.getByRole('link', { name: 'Audit log' }).boundingBox();
  expect(x + width).toBeLessThanOrEqual(PHONE.width);
  await screenshot(page, 'tabs', { widths: [390] });
});

test.each([
  ['/', { left: false, right: true }],
  ['/projects', { left: true, right: true }],
  ['/settings', { left: true, right: false }],
])('on a phone, the menu at %s has an arrow where it goes on', async (path, expected) => {
  const page = await browser.open('technician', path, PHONE);
  // An arrow is part of the menu itself, so where it is on top, no link is.
  const arrows = await page.getByRole('navigation', { name: 'Sections' }).evaluate((menu) => {
    const { left, right, top, height } = menu.getBoundingClientRect();
    const isArrow = (x) => menu.ownerDocument.elementFromPoint(x, top + height / 2) === menu;
    return { left: isArrow(left + 10), right: isArrow(right - 10) };
  });
  expect(arrows).toEqual(expected);
  await screenshot(page, `menu-${path.slice(1) || 'overview'}`, { widths: [390] });
});
