import { readdir } from 'node:fs/promises';
import { basename, join } from 'node:path';
import Handlebars from 'handlebars';
import type { Config } from '../config/config.ts';
import { KINDS } from '../config/mailbox.ts';
import { messageOf, UserError } from '../platform/errors.ts';
import { nearest } from '../platform/nearest.ts';
import { packagePath } from '../platform/package-root.ts';
import { readTextFile } from '../platform/text-file.ts';
import { compileTemplate, type Render } from './compile-template.ts';
import { SAMPLE, type Placeholders } from './placeholders.ts';

export interface Rendered {
  subject: string;
  text: string;
  html: string | null;
}

export type Templates = ReadonlyMap<string, (values: Placeholders, marker: string) => Rendered>;

type Layout = Render<Placeholders & { marker: string; content: Handlebars.SafeString }>;

const names = Object.keys(SAMPLE);

/** The stock templates and the user's. Every mistake in one is found here, not when a mail needs it. */
export async function loadTemplates({ notices, mailboxes }: Config): Promise<Templates> {
  const stock = await filesIn(packagePath('templates'));
  const own = notices?.templates ? await filesIn(notices.templates) : new Map<string, string>();
  const files = new Map([...stock, ...own]);

  const layoutFile = files.get('layout.html') ?? '';
  const layout = await compileHtml(layoutFile, [...names, 'marker', 'content']);
  const templates = new Map<string, Awaited<ReturnType<typeof loadTemplate>>>();

  for (const [fileName, file] of files) {
    const name = fileName.replace(/\.\w+$/, '');
    const textFile = files.get(`${name}.txt`);
    if (name === 'layout' || templates.has(name)) continue;
    if (!textFile)
      throw new UserError(`${file}: It needs ${name}.txt beside it, with the subject and the plain text.`);
    // The stock HTML would say something else than the user's text.
    const htmlFile = (own.has(`${name}.txt`) ? own : files).get(`${name}.html`);
    templates.set(name, await loadTemplate(textFile, htmlFile, layout));
  }

  for (const mailbox of mailboxes) {
    for (const kind of KINDS) {
      for (const result of ['success', 'failure'] as const) {
        const name = mailbox[kind]?.[result].template;
        if (!name || templates.has(name)) continue;
        const near = nearest(name, [...templates.keys()]);
        const hint = near
          ? `Did you mean "${near}"?`
          : `Add ${name}.txt to the folder that notices.templates names.`;
        throw new UserError(
          `mailboxes.${mailbox.name}.${kind}.${result}.template: There is no template "${name}". ${hint}`,
        );
      }
    }
  }
  return templates;
}

async function loadTemplate(
  textFile: string,
  htmlFile: string | undefined,
  layout: Layout,
): Promise<(values: Placeholders, marker: string) => Rendered> {
  const [, subjectSource, gap = '', textSource = ''] =
    /^Subject:(.*)(\n*)([^]*)$/i.exec(await readTextFile(textFile)) ?? [];
  if (subjectSource === undefined)
    throw new UserError(`${textFile}:1: The first line must start with "Subject:".`);

  const subject = compileTemplate(subjectSource, { file: textFile, names, escape: false });
  const text = compileTemplate(textSource, {
    file: textFile,
    names,
    escape: false,
    firstLine: 1 + gap.length,
  });
  const html = htmlFile ? await compileHtml(htmlFile, names) : (values: object) => asHtml(text(values));

  return (values, marker) => ({
    subject: subject(values),
    text: `${marker}\n\n${text(values).trim()}\n`,
    html: layout({ ...values, marker, content: new Handlebars.SafeString(html(values)) }),
  });
}

const asHtml = (text: string): string => Handlebars.escapeExpression(text.trim()).replaceAll('\n', '<br>\n');

async function compileHtml(file: string, known: string[]): Promise<Render<object>> {
  const source = await readTextFile(file);
  const lacking = ['marker', 'content'].find(
    (name) => known.includes(name) && !source.includes(`{{${name}}}`),
  );
  if (lacking) throw new UserError(`${file}: The layout must have {{${lacking}}}.`);
  return compileTemplate(source, { file, names: known, escape: true });
}

async function filesIn(folder: string): Promise<Map<string, string>> {
  const entries = await readdir(folder).catch((error: unknown) => {
    throw new UserError(`notices.templates: Cannot read the folder: ${messageOf(error)}`);
  });
  const files = entries
    .filter((entry) => /^[^.].*\.(txt|html)$/.test(entry))
    .map((entry) => join(folder, entry));
  return new Map(files.map((file) => [basename(file), file]));
}
