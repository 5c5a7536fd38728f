import type { FastifyInstance, FastifyRequest } from 'fastify';
import { z } from 'zod';
import { readPlain } from '../../../config/document/plain.ts';
import { PLACEHOLDERS } from '../../../notify/placeholders.ts';
import type { Wording } from '../../../notify/template.ts';
import { findDefinition, listDefinitions, type Definition } from '../../../pipeline/definitions/list.ts';
import { templateKind } from '../../../pipeline/definitions/template.ts';
import { fileSetup } from '../../../pipeline/definitions.ts';
import { input, select, textarea } from '../../view/forms.ts';
import { html, url } from '../../view/html.ts';
import type { Page } from '../../view/layout.ts';
import { badge, card, link, linkButton, table } from '../../view/parts.ts';
import { changeRoutes, optionalText, type Editor } from './changes.ts';
import { definitionForm, deleteButton, originBadge, originBanner, versionsCard } from './definition-view.ts';
import { preview } from './preview.ts';
import { settingsTabs } from './tabs.ts';

const wordingForm = z.object({ subject: optionalText, text: optionalText, html: optionalText });

const editor: Editor = {
  kind: 'template',
  path: '/settings/templates',
  home: '/settings/templates',
  pageOf: (name) => url(['settings', 'templates', 'edit'], { name }),
  read: ({ body }) => wordingForm.parse(body),
};

const STARTER: Wording = { subject: '[{{number}}] {{title}}', text: 'We have opened ticket {{number}}.' };
const READERS = [
  ['sender', 'The sender'],
  ['others', 'Anyone else'],
] as const;

export function templateRoutes(app: FastifyInstance): void {
  changeRoutes(app, editor);

  app.get('/settings/templates', { config: { access: 'viewer' } }, async (request, reply) =>
    reply.page(await listPage(request)),
  );

  app.get('/settings/templates/edit', { config: { access: 'viewer' } }, async (request, reply) => {
    const { name } = z.object({ name: z.string().default('') }).parse(request.query);
    const definition = await findDefinition(request.services, 'template', name);
    if (name && definition.version === 0 && !request.services.templates.get(name))
      return reply.callNotFound();
    return reply.page(await editPage(request, definition));
  });

  app.post('/settings/templates/preview', { config: { access: 'admin' } }, async (request, reply) => {
    const { reader } = z
      .object({ reader: z.enum(['sender', 'others']).default('sender') })
      .parse(request.body);
    const wording = readPlain(editor.read(request), templateKind.schema);
    const { templates = request.services.templates } = await templateKind.add(
      request.services,
      'draft',
      wording,
    );
    return reply.fragment(preview(templates, 'draft', { toSender: reader === 'sender' }));
  });
}

async function listPage(request: FastifyRequest): Promise<Page> {
  const { templates } = request.services;
  const defined = new Map(
    (await listDefinitions(request.services, 'template')).map((each) => [each.name, each]),
  );
  const rows = [...new Set([...templates.names, ...defined.keys()])].sort().map((name) => {
    const definition = defined.get(name);
    const template = templates.get(name);
    const isStock = !definition || (template?.origin === 'stock' && !definition.problem);
    return {
      name,
      subject: template?.source.subject,
      origin: isStock ? badge('Stock') : originBadge(definition),
    };
  });
  const list = table(
    rows,
    [
      { heading: 'Template', kind: 'main', cell: ({ name }) => link(editor.pageOf(name), name) },
      { heading: 'Subject', kind: 'minor', cell: ({ subject }) => subject },
      { heading: 'From', cell: ({ origin }) => origin },
    ],
    null,
  );
  return {
    title: 'Settings',
    section: 'Settings',
    actions: request.may('admin') && linkButton(editor.pageOf(''), 'Add a template', { primary: true }),
    body: html`${settingsTabs(request, 'Templates')}${card(null, list)}`,
  };
}

async function editPage(request: FastifyRequest, definition: Definition): Promise<Page> {
  const { templates } = request.services;
  const { name } = definition;
  const wording = (definition.body as Wording | null) ?? templates.get(name)?.source ?? STARTER;
  const isStock = fileSetup(request.services).templates.get(name) !== undefined;

  const fields = html`${!name && input('Name', 'name', '', { required: true })}
    ${input('Subject', 'subject', wording.subject, { required: true })}
    ${textarea('Text', 'text', wording.text, { rows: 10, class: 'mono', required: true })}
    ${textarea('HTML', 'html', wording.html, { rows: 10, class: 'mono', hint: 'Left empty, the text gives the HTML too.' })}
    ${select('Preview for', 'reader', READERS, 'sender')}
    <details><summary>Placeholders</summary>
      <p class="mono">${PLACEHOLDERS.map((each) => `{{${each}}}`).join(' ')}</p>
      <p>Put a part between {{#if NAME}} and {{/if}} to show it only when there is a value.</p>
    </details>`;
  const editing = definitionForm(request, editor, definition, fields, {
    live: `${editor.path}/preview`,
    into: 'preview',
  });
  const shown = html`<div id="preview" class="stack">${templates.get(name) && preview(templates, name)}</div>`;

  return {
    title: name ? `Template ${name}` : 'New template',
    section: 'Settings',
    actions: deleteButton(request, editor, definition, isStock ? 'Go back to the stock one' : 'Delete'),
    body: html`${settingsTabs(request, 'Templates')}${originBanner(definition)}
      <div class="halves">${card('Wording', editing)}${card('Preview', shown)}</div>
      ${await versionsCard(request, editor, definition)}`,
  };
}
