import { html, type Content, type Html } from '../../view/html.ts';
import { banner } from '../../view/parts.ts';

/** A secret that is stored only as a hash, so this answer is the one place where it can be read. */
export const shownOnce = (explanation: Content, secret: string): Html =>
  html`<div class="stack" role="status">${banner(html`${explanation} Copy it now: it is not shown again.`, 'good')}<pre class="secret">${secret}</pre></div>`;
