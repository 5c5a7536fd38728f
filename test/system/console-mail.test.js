import { screenshot, useBrowser } from '../support/browser.js';
import { compose, THEO } from '../support/compose.js';
import { useConsole } from '../support/console.js';

const app = useConsole();
const browser = useBrowser(app);
const press = (page, name) => page.getByRole('button', { name, exact: true }).click();
const told = (page, text) => page.getByRole('status').filter({ hasText: text }).waitFor();

test('a dispatcher releases a held mail from the overview', async () => {
  const { id } = await app.receive({ subject: 'Out of office will not switch on' });
  const page = await browser.open('technician', '/');
  await page.getByRole('img', { name: 'Outcomes of mail, by day' }).waitFor();
  await page.getByRole('link', { name: 'Out of office will not switch on' }).click();
  await press(page, 'Release');
  await told(page, 'Released 1 mail');

  const [{ target }] = await app.results([id]);
  await page.reload();
  expect(await page.getByRole('link', { name: target.number }).getAttribute('href')).toBe(
    `/tickets/${target.number}`,
  );
  expect(await page.innerText('main')).toContain('released it');
  expect(page.problems).toEqual([]);
});

test('a search is dismissed in bulk', async () => {
  await app.receiveAll([1, 2].map((n) => ({ from: 'gus@sleepy.example', subject: `Old invoice ${n}` })));
  const page = await browser.open('technician', '/mails?attention=1');
  await page.getByRole('searchbox').fill('invoice');
  await page.keyboard.press('Enter');
  await page.waitForURL(/q=invoice/);
  await page.getByLabel('Choose all').check();
  await press(page, 'Dismiss');
  await told(page, 'Dismissed 2 mails');
  expect(await page.innerText('main')).toContain('No mail matches.');
});

test('an unknown sender is assigned, and a replay shows the difference and asks', async () => {
  const { id } = await app.receive({
    from: 'Pat Quinn <pat@unheard.example>',
    subject: 'New laptop for Monday',
  });
  const page = await browser.open('technician', `/mails/${id}`);
  await screenshot(page, 'assign');
  await page.getByLabel('Company').selectOption('Juniper & Co');
  await press(page, 'Assign and move the ticket');
  await told(page, 'pat@unheard.example is now a contact of Juniper & Co');

  await page.goto('/mails?q=laptop');
  await page.getByLabel(`Choose mail ${id}`).check();
  await press(page, 'Replay…');
  expect(await page.getByRole('row', { name: /^Company/ }).innerText()).toMatch(
    /Juniper & Co\s+Was: Lighthouse IT/,
  );
  await screenshot(page, 'replay');
  await page.getByLabel('Replay it anyway').check();
  await page.getByRole('button', { name: 'Replay 1 mail' }).dblclick();
  await told(page, 'Replaying 1 mail');
  expect(await app.results([id])).toMatchObject([{ target: { company: 'Juniper & Co' } }]);
  expect(await app.database.query('SELECT run FROM mail WHERE id = $1', [id])).toEqual([{ run: 2 }]);
});

test("an unknown sender's other tickets move along, unless one is unticked", async () => {
  const subjects = ['Plotter is slow', 'Plotter is loud', 'For my other employer'];
  const [first] = await app.receiveAll(
    subjects.map((subject) => ({ from: 'Zed Ash <zed@faraway.example>', subject })),
  );
  const page = await browser.open('technician', `/mails/${first.id}`);
  await page.getByLabel('Company').selectOption('maple');
  await page.getByLabel('For my other employer').uncheck();
  await screenshot(page, 'assign-several');
  await press(page, 'Assign and move the ticket');
  await told(page, '2 tickets have moved');

  await page.goto('/mails?q=zed@faraway');
  expect(await page.locator('tbody tr').allInnerTexts()).toEqual([
    expect.stringMatching(/other employer[^]*Unknown sender[^]*Lighthouse IT/),
    expect.stringMatching(/is loud(?![^]*Unknown sender)[^]*maple/),
    expect.stringMatching(/is slow(?![^]*Unknown sender)[^]*maple/),
  ]);
});

test('a pasted screenshot shows in the message', async () => {
  const content = Buffer.from('R0lGODlhAQABAIAAABpz6AAAACwAAAAAAQABAAACAkQBADs=', 'base64');
  const { id } = await app.receive({
    html: '<p>It says:</p><img src="cid:shot@harbor.example" width="240" height="80">',
    attachments: [{ filename: 'shot.gif', cid: 'shot@harbor.example', content }],
  });
  const page = await browser.open('viewer', `/mails/${id}`);
  expect(
    await page
      .frameLocator('iframe')
      .locator('img')
      .evaluate((picture) => picture.naturalWidth),
  ).toBe(1);
  await screenshot(page, 'picture', { widths: [1280] });
  expect(page.problems).toEqual([]);
});

test('a pasted or dropped mail shows its plan', async () => {
  const page = await browser.open('technician', '/try');
  await page.getByLabel('Mailbox').selectOption('support');
  await page
    .getByLabel('The mail')
    .fill(`From: ${THEO}\nSubject: T20260105.0001\n\n#T=.5\nReseated the cable.`);
  await press(page, 'Show the plan');
  await page.getByText('0.5 h, as Engineer', { exact: true }).waitFor();
  await screenshot(page, 'try');

  const dataTransfer = await page.evaluateHandle(
    (raw) => {
      const transfer = new globalThis.DataTransfer();
      transfer.items.add(new File([raw], 'dropped.eml'));
      return transfer;
    },
    String(await compose({ subject: 'Dropped in' })),
  );
  await page.dispatchEvent('textarea', 'drop', { dataTransfer });
  await page.getByText('Dropped in', { exact: true }).waitFor();
  expect(page.problems).toEqual([]);
});

test('script in a subject, body, name or file name stays text', async () => {
  const script = (where) => `"><img src=x onerror=alert('${where}')>`;
  const fields = {
    from: { name: script('name'), address: 'eve@stranger.example' },
    subject: script('subject'),
    attachments: [{ filename: `${script('file')}.txt`, content: 'x' }],
  };
  const plain = await app.receive({ ...fields, text: script('body') });
  const rich = await app.receive({
    ...fields,
    html: `<p>Hello</p><script>alert(1)</script><img src="${app.url}/pixel" onerror="alert(2)">`,
  });

  const page = await browser.open('admin', '/try');
  const happened = [];
  page.on('dialog', (dialog) => happened.push(dialog.message()) && dialog.dismiss());
  page.on('request', (request) => /\/(x|pixel)$/.test(request.url()) && happened.push(request.url()));

  await page.getByLabel('Mailbox').selectOption('support');
  await page.getByLabel('The mail').fill(String(await compose({ subject: script('trial') })));
  await press(page, 'Show the plan');
  await page.getByText(script('trial'), { exact: true }).waitFor();
  for (const path of ['/', '/mails', `/mails/replay?mail-${plain.id}=1`, `/mails/${plain.id}`]) {
    await page.goto(path);
    expect(await page.innerText('main')).toContain(script('subject'));
    expect(await page.locator('main img').count()).toBe(0);
  }
  for (const where of ['name', 'body', 'file'])
    expect(await page.innerText('main')).toContain(`onerror=alert('${where}')`);

  await page.goto(`/mails/${rich.id}`);
  expect(await page.frameLocator('iframe').locator('body').innerText()).toBe('Hello');
  expect(await page.locator('iframe').getAttribute('sandbox')).not.toMatch(/scripts|same-origin/);
  expect([...happened, ...page.problems]).toEqual([]);
});
