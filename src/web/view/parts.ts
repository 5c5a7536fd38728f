import { localTime } from '../../triage/local-time.ts';
import { attributes, html, type Content, type Html } from './html.ts';

export type Tone = 'good' | 'warn' | 'bad' | 'info' | 'plain';

export const badge = (text: Content, tone: Tone = 'plain'): Html =>
  html`<span class="badge ${tone}">${text}</span>`;

export const banner = (text: Content, tone: Tone = 'info'): Html =>
  html`<div class="banner ${tone}">${text}</div>`;

export const link = (href: string, text: Content): Html => html`<a href="${href}">${text}</a>`;

export const linkButton = (href: string, text: Content, { primary = false } = {}): Html =>
  html`<a class="button${primary && ' primary'}" href="${href}">${text}</a>`;

/** Someone's text, with its line ends. */
export const prose = (text: string | null): Html => html`<div class="prose">${text}</div>`;

export const time = (at: Date | string | null, timezone: string): Content =>
  at && html`<time datetime="${new Date(at).toISOString()}">${localTime(new Date(at), timezone)}</time>`;

export function card(heading: Content, body: Content, actions?: Content): Html {
  const header =
    heading &&
    html`<header><h2>${heading}</h2>${actions && html`<div class="row">${actions}</div>`}</header>`;
  return html`<section class="card">${header}${body}</section>`;
}

/** Labels and values, less those that have none. */
export function facts(values: Record<string, Content>): Html {
  const shown = Object.entries(values).filter(([, value]) => value || value === 0);
  return html`<dl class="facts">${shown.map(([label, value]) => html`<dt>${label}</dt><dd>${value}</dd>`)}</dl>`;
}

export interface Column<Row> {
  heading: Content;
  cell: (row: Row) => Content;
  /** `main` takes the spare width and leads on a phone, where `minor` is left out. */
  kind?: 'main' | 'minor' | 'number' | 'pick';
}

/** On a phone each row becomes a small block, so nothing scrolls sideways. */
export function table<Row>(rows: readonly Row[], columns: Column<Row>[], whenEmpty: Content): Html {
  if (rows.length === 0) return html`<p class="empty">${whenEmpty}</p>`;
  const cells = (row: Row): Html[] =>
    columns.map(({ cell, kind, heading }) => {
      const label = kind === 'number' && typeof heading === 'string' && heading;
      return html`<td${attributes({ class: kind, 'data-label': label })}>${cell(row)}</td>`;
    });
  return html`<table class="list">
    <thead><tr>${columns.map(({ heading, kind }) => html`<th scope="col"${attributes({ class: kind })}>${heading}</th>`)}</tr></thead>
    <tbody>${rows.map((row) => html`<tr>${cells(row)}</tr>`)}</tbody>
  </table>`;
}

export function tabs(links: Record<string, string>, current: string): Html {
  const items = Object.entries(links).map(
    ([text, href]) => html`<a${attributes({ href, 'aria-current': text === current && 'page' })}>${text}</a>`,
  );
  return html`<nav class="tabs" aria-label="In this section">${items}</nav>`;
}

export const pager = ({ first, next }: { first: string | null; next: string | null }): Content =>
  (first ?? next) &&
  html`<nav class="row pager" aria-label="Pages">${first && linkButton(first, 'First page')}${next && linkButton(next, 'Next page')}</nav>`;
