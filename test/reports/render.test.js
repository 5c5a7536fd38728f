import { toSpreadsheet } from '../../src/reports/render/csv.ts';
import { toHtml, toPage } from '../../src/reports/render/html.ts';
import { outlineOf } from '../../src/reports/render/outline.ts';
import { toPdf } from '../../src/reports/render/pdf.ts';

function outline(companies, title = 'Tickets') {
  const byCompany = companies.map((company) => ({ company, tickets: 2, alerts: 1 }));
  const totals = { mails: 0, tickets: 2 * companies.length, alerts: companies.length, hours: 0 };
  return outlineOf({ totals, tickets: { byCompany } }, { title, company: null, period: 'May' });
}

const pagesOf = (pdf) => pdf.toString('latin1').match(/\/Type \/Page\b/g).length;

test('names stay text in HTML', () => {
  const markup = '<i>"Ash" & Co</i>';
  const page = toPage(outline([markup], markup), { company: markup, footer: markup });
  expect(page).not.toContain('<i>');
  expect(page.match(/&lt;i&gt;&quot;Ash&quot; &amp; Co/g)).toHaveLength(5);
});

test('names stay text in a spreadsheet', () => {
  expect(toSpreadsheet(outline(['=1+1']))).toContain(",'=1+1,Tickets,2");
});

test("a mail's bars are table cells in the brand's colour", () => {
  const html = toHtml(outline(['Ash']), { colour: '#aa3300' });
  expect(html).toMatch(/<td[^>]* bgcolor="#aa3300"/);
  expect(html).not.toMatch(/<(svg|script|style|img)/);
});

test('a long table goes on over pages', async () => {
  const names = (length) => Array.from({ length }, (_, index) => `Łódź Αθήνα Київ ${index}`);
  expect(pagesOf(await toPdf(outline(names(3)), {}))).toBe(1);
  expect(pagesOf(await toPdf(outline(names(80)), {}))).toBe(3);
});

const PNG = Buffer.from(
  'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg==',
  'base64',
);

test.each([
  ['a PNG', PNG, true],
  ['a damaged PNG', Buffer.from(PNG).fill(0, 41, 50), false],
  ['a GIF', Buffer.from('GIF89a'), false],
])('a PDF is made when the logo is %s', async (_, content, isDrawn) => {
  const pdf = await toPdf(outline(['Ash']), { company: 'Lighthouse IT', logo: { content } });
  expect(pdf.includes('/Subtype /Image')).toBe(isDrawn);
});
