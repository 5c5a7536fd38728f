import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { chromium } from 'playwright-core';

/**
 * Debian's Chromium (or `CHROMIUM`), for an `app` from `useConsole`:
 *
 *     const browser = useBrowser(app);
 *     const page = await browser.open('technician', '/mails');
 *
 * `page.problems` collects script errors and whatever the content security policy has blocked.
 */
export function useBrowser(app) {
  const browser = {};
  beforeAll(async () => Object.assign(browser, await startBrowser(app)), 60_000);
  afterEach(() => browser.closePages?.());
  afterAll(() => browser.stop?.());
  return browser;
}

export async function startBrowser(app) {
  const browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? '/usr/bin/chromium' });
  return {
    /** `who` is a role, `anonymous` or a client from `app.addUser`. */
    async open(who, path = '/', { width = 1280, dark = false } = {}) {
      const context = await browser.newContext({
        baseURL: app.url,
        viewport: { width, height: 800 },
        colorScheme: dark ? 'dark' : 'light',
      });
      const { session } = typeof who === 'string' ? app.as(who) : who;
      if (session) await context.addCookies([{ name: 'ticketpost-session', value: session, url: app.url }]);

      const page = Object.assign(await context.newPage(), { problems: [] });
      page.on('pageerror', (error) => page.problems.push(error.message));
      page.on(
        'console',
        (line) => /Content.Security.Policy/i.test(line.text()) && page.problems.push(line.text()),
      );
      await page.goto(path);
      return page;
    },
    closePages: () => Promise.all(browser.contexts().map((context) => context.close())),
    stop: () => browser.close(),
  };
}

/** Saves the whole page as `NAME-WIDTH[-dark].png` in the folder that `SCREENSHOTS` names, if it is set. */
export async function screenshot(
  page,
  name,
  { widths = [1280, 390], dark = false, folder = process.env.SCREENSHOTS } = {},
) {
  if (!folder) return;
  await mkdir(folder, { recursive: true });
  const before = page.viewportSize();
  if (dark) await page.emulateMedia({ colorScheme: 'dark' });
  for (const width of widths) {
    await page.setViewportSize({ ...before, width });
    // Playwright hides the caret with a style sheet, which the content security policy would report.
    await page.screenshot({
      path: join(folder, `${name}-${width}${dark ? '-dark' : ''}.png`),
      fullPage: true,
      caret: 'initial',
    });
  }
  if (dark) await page.emulateMedia({ colorScheme: 'light' });
  await page.setViewportSize(before);
}
