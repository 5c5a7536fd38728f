import type { FastifyInstance, FastifyRequest } from 'fastify';
import { z } from 'zod';
import { SOURCE_TYPES } from '../../../config/cross-checks.ts';
import type { Choices } from '../../../desk/records.ts';
import { findDefinition, listDefinitions, type Definition } from '../../../pipeline/definitions/list.ts';
import { versionsOf } from '../../../pipeline/definitions/store.ts';
import type { Services } from '../../../pipeline/services.ts';
import { html, url } from '../../view/html.ts';
import type { Page } from '../../view/layout.ts';
import { banner, card, link, linkButton, table } from '../../view/parts.ts';
import { changeRoutes, type Editor } from './changes.ts';
import { definitionForm, deleteButton, originBadge, originBanner, versionsCard } from './definition-view.ts';
import type { Offers } from './mailbox-fields.ts';
import { mailboxFields, readMailbox } from './mailbox-form.ts';
import { settingsTabs } from './tabs.ts';

const editor: Editor = {
  kind: 'mailbox',
  path: '/settings/mailboxes',
  home: '/settings',
  pageOf: (name) => url(['settings', 'mailboxes', 'edit'], { name }),
  read: ({ body, services }) => readMailbox(body, offersOf(services, null)),
};

const offersOf = ({ config, templates }: Services, choices: Choices | null): Offers => ({
  connections: Object.entries(config.connections)
    .filter(([, { type }]) => SOURCE_TYPES.includes(type))
    .map(([name]) => name),
  templates: templates.names.sort(),
  choices,
});

export function mailboxRoutes(app: FastifyInstance): void {
  changeRoutes(app, editor);

  app.get('/settings', { config: { access: 'viewer' } }, async (request, reply) =>
    reply.page(await listPage(request)),
  );

  app.get('/settings/mailboxes/edit', { config: { access: 'viewer' } }, async (request, reply) => {
    const { name } = z.object({ name: z.string().default('') }).parse(request.query);
    const definition = await findDefinition(request.services, 'mailbox', name);
    if (name && definition.origin === 'none' && definition.version === 0) return reply.callNotFound();
    return reply.page(await editPage(request, definition));
  });
}

async function listPage(request: FastifyRequest): Promise<Page> {
  const rows = (await listDefinitions(request.services, 'mailbox')).map((definition) => ({
    definition,
    mailbox: request.services.config.mailboxes.find(({ name }) => name === definition.name),
  }));
  const list = table(
    rows,
    [
      {
        heading: 'Mailbox',
        kind: 'main',
        cell: ({ definition: { name, problem }, mailbox }) =>
          html`${link(editor.pageOf(name), name)}<small>${mailbox?.address ?? problem}</small>`,
      },
      { heading: 'Source', cell: ({ mailbox }) => mailbox?.source?.connection },
      { heading: 'Queue', kind: 'minor', cell: ({ mailbox }) => mailbox?.ticket?.queue },
      { heading: 'From', cell: ({ definition }) => originBadge(definition) },
    ],
    'There is no mailbox yet.',
  );
  return {
    title: 'Settings',
    section: 'Settings',
    actions: request.may('admin') && linkButton(editor.pageOf(''), 'Add a mailbox', { primary: true }),
    body: html`${settingsTabs(request, 'Mailboxes')}${card(null, list)}`,
  };
}

async function editPage(request: FastifyRequest, definition: Definition): Promise<Page> {
  const { services } = request;
  const { name, body, origin } = definition;
  const mailbox = body ?? services.config.mailboxes.find((each) => each.name === name);
  const choices = await services.desk
    .reader()
    .choices()
    .catch(() => null);
  const versions = origin === 'console' ? await versionsOf(services.database, 'mailbox', name) : [];
  const earlier = versions.flatMap((version) => version.body ?? []);
  const fields = mailboxFields(mailbox, offersOf(services, choices), { isNew: !name, earlier });
  const isDeleted = name && origin === 'none';

  return {
    title: name ? `Mailbox ${name}` : 'New mailbox',
    section: 'Settings',
    actions: deleteButton(request, editor, definition),
    body: html`${settingsTabs(request, 'Mailboxes')}${originBanner(definition)}
      ${!choices && banner('The desk does not answer, so a change cannot be checked or saved yet.', 'warn')}
      ${isDeleted ? banner('This mailbox is deleted. Restore a version to bring it back.', 'warn') : definitionForm(request, editor, definition, fields)}
      ${await versionsCard(request, editor, definition)}`,
  };
}
