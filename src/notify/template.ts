import Handlebars from 'handlebars';
import { compileTemplate, type Render } from './compile-template.ts';
import { PLACEHOLDERS, type Placeholders } from './placeholders.ts';

/** A mail before the marker, layout and branding are put around it. Without `html`, the text gives it. */
export interface Wording {
  subject: string;
  text: string;
  html?: string | undefined;
}

export interface Template {
  origin: 'stock' | 'file' | 'console';
  source: Wording;
  fill(values: Placeholders): Wording;
}

/** What to call each part when it has a mistake. */
interface Places extends Record<keyof Wording, string> {
  textLine?: number;
}

export function makeTemplate(
  origin: Template['origin'],
  source: Wording,
  places: Places = { subject: 'Subject', text: 'Text', html: 'HTML' },
): Template {
  const rules = { names: PLACEHOLDERS, escape: false };
  const subject = compileTemplate(source.subject, { ...rules, file: places.subject });
  const text = compileTemplate(source.text, { ...rules, file: places.text, firstLine: places.textLine });
  const html = source.html === undefined ? undefined : compileHtml(source.html, places.html);
  return {
    origin,
    source,
    fill: (values) => ({ subject: subject(values), text: text(values), html: html?.(values) }),
  };
}

function compileHtml(source: string, file: string): Render {
  const render = compileTemplate(source, { file, names: PLACEHOLDERS, escape: true });
  return (values) =>
    render(Object.fromEntries(Object.entries(values).map(([name, value]) => [name, keepingLines(value)])));
}

/** Not every mail client honours `white-space`, so line ends become tags. */
export const asHtml = (text: string): string => Handlebars.escapeExpression(text).replaceAll('\n', '<br>');

export const keepingLines = (value: unknown): unknown =>
  typeof value === 'string' && value.includes('\n') ? new Handlebars.SafeString(asHtml(value)) : value;
