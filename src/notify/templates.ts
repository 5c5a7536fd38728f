import { readdir } from 'node:fs/promises';
import { basename, join, parse } from 'node:path';
import Handlebars from 'handlebars';
import type { Config } from '../config/config.ts';
import { KINDS, type Mailbox } from '../config/mailbox.ts';
import { REPLY_MARKER } from '../mail/reply-marker.ts';
import { messageOf, UserError } from '../platform/errors.ts';
import { nearest } from '../platform/nearest.ts';
import { packagePath } from '../platform/package-root.ts';
import { readTextFile } from '../platform/text-file.ts';
import { compileTemplate, type Render } from './compile-template.ts';
import { loadLayout, type Layout } from './layout.ts';
import { PLACEHOLDERS, type Placeholders } from './placeholders.ts';

export interface Rendered {
  subject: string;
  text: string;
  html: string | null;
}

type Template = (values: Placeholders) => Rendered;

export type Templates = ReadonlyMap<string, Template>;

const LAYOUT = 'layout.html';
const RESERVED = ['layout', 'xml'];

/** The stock templates and the user's. Every mistake in one is found here, not when a mail needs it. */
export async function loadTemplates({ notices, mailboxes }: Config): Promise<Templates> {
  const stock = await filesIn(packagePath('templates'));
  const own = notices?.templates ? await filesIn(notices.templates) : new Map<string, string>();
  const layout = await loadLayout(own.get(LAYOUT) ?? packagePath('templates', LAYOUT));

  const files = new Map([...stock, ...own]);
  files.delete(LAYOUT);
  const templates = new Map<string, Template>();

  for (const file of files.values()) {
    const { name } = parse(file);
    if (templates.has(name)) continue;
    if (RESERVED.includes(name)) throw new UserError(`${file}: The name "${name}" is taken. Choose another.`);

    const textFile = files.get(`${name}.txt`);
    if (!textFile) {
      throw new UserError(`${file}: It needs ${name}.txt beside it, with the subject and the plain text.`);
    }
    // The stock HTML would not say what the user's text says.
    const htmlFile = (own.has(`${name}.txt`) ? own : files).get(`${name}.html`);
    templates.set(name, await loadTemplate(textFile, htmlFile, layout));
  }

  for (const mailbox of mailboxes) requireTemplatesOf(mailbox, [...templates.keys()]);
  return templates;
}

function requireTemplatesOf(mailbox: Mailbox, known: string[]): void {
  for (const kind of KINDS) {
    for (const result of ['success', 'failure'] as const) {
      const name = mailbox[kind]?.[result].template;
      if (!name || known.includes(name)) continue;
      const near = nearest(name, known);
      const hint = near
        ? `Did you mean "${near}"?`
        : `Add ${name}.txt to the folder that notices.templates names.`;
      throw new UserError(
        `mailboxes.${mailbox.name}.${kind}.${result}.template: There is no template "${name}". ${hint}`,
      );
    }
  }
}

async function loadTemplate(
  textFile: string,
  htmlFile: string | undefined,
  layout: Layout,
): Promise<Template> {
  const [, subjectSource, gap = '', textSource = ''] =
    /^Subject:(.*)(\n*)([^]*)$/i.exec(await readTextFile(textFile)) ?? [];
  if (subjectSource === undefined) {
    throw new UserError(`${textFile}:1: The first line must start with "Subject:".`);
  }

  const rules = { file: textFile, names: PLACEHOLDERS, escape: false };
  const subject = compileTemplate(subjectSource, rules);
  const text = compileTemplate(textSource, { ...rules, firstLine: 1 + gap.length });
  const html: Render = htmlFile ? await loadHtml(htmlFile) : (values) => asHtml(text(values).trim());

  return (values) => ({
    subject: subject(values),
    text: `${REPLY_MARKER}\n\n${text(values).trim()}\n`,
    html: layout(values, html(values)),
  });
}

async function loadHtml(file: string): Promise<Render> {
  const render = compileTemplate(await readTextFile(file), { file, names: PLACEHOLDERS, escape: true });
  return (values) =>
    render(Object.fromEntries(Object.entries(values).map(([name, value]) => [name, keepingLines(value)])));
}

/** Not every mail client honours `white-space`, so line ends become tags. */
const asHtml = (text: string): string => Handlebars.escapeExpression(text).replaceAll('\n', '<br>');

const keepingLines = (value: unknown): unknown =>
  typeof value === 'string' && value.includes('\n') ? new Handlebars.SafeString(asHtml(value)) : value;

async function filesIn(folder: string): Promise<Map<string, string>> {
  const entries = await readdir(folder).catch((error: unknown) => {
    throw new UserError(`notices.templates: Cannot read the folder: ${messageOf(error)}`);
  });
  const files = entries
    .filter((entry) => /^[^.].*\.(txt|html)$/.test(entry))
    .map((entry) => join(folder, entry));
  return new Map(files.map((file) => [basename(file), file]));
}
