import type { FastifyInstance, FastifyRequest } from 'fastify';
import { z } from 'zod';
import { createToken, listTokens, newTokenSchema, revokeToken, type Token } from '../../access/tokens.ts';
import { listUsers } from '../../access/users.ts';
import { button, form, input, select, type Choice } from '../../view/forms.ts';
import { html, url, type Html } from '../../view/html.ts';
import { badge, card, table, time, type Column } from '../../view/parts.ts';
import { settingsTabs } from '../settings/tabs.ts';
import { shownOnce } from './shown-once.ts';
import { roleField } from './user-pages.ts';

const ADMIN = { config: { access: 'admin' } } as const;

export function tokenRoutes(app: FastifyInstance): void {
  app.get('/settings/tokens', ADMIN, async (request, reply) => {
    const users = (await listUsers(request.services.database)).filter(({ active }) => active);
    const owners: Choice[] = [['', 'Nobody'], ...users.map(({ email }) => email)];
    const fields = [
      html`<div class="grid">${[
        input('Name', 'name', '', { required: true, autocomplete: 'off', hint: 'What will use it.' }),
        roleField('viewer'),
        select('Belongs to', 'user', owners, '', { hint: "A user's token stops when they are disabled." }),
      ]}</div>`,
      button('Create token', { tone: 'primary' }),
    ];
    return reply.page({
      title: 'Settings',
      section: 'Settings',
      body: [
        settingsTabs(request, 'Tokens'),
        html`<div id="tokens" class="stack">${await tokenList(request)}</div>`,
        card('Create a token', form(request, '/settings/tokens', fields, { into: 'tokens', lasting: true })),
      ],
    });
  });

  app.post('/settings/tokens', ADMIN, async (request, reply) => {
    const wanted = newTokenSchema.parse(request.body);
    const { id, token } = await createToken(request.services.database, wanted);
    await request.audit('token.create', `token ${id}`, `${wanted.name}, ${wanted.role}`);
    return reply.fragment([
      await tokenList(request),
      shownOnce(`This is the token for ${wanted.name}.`, token),
    ]);
  });

  app.post('/settings/tokens/:id/revoke', ADMIN, async (request, reply) => {
    const { id } = z.object({ id: z.coerce.number().pipe(z.int32()) }).parse(request.params);
    const name = await revokeToken(request.services.database, id);
    await request.audit('token.revoke', `token ${id}`, name);
    return reply.done('/settings/tokens', `Revoked ${name}.`);
  });
}

async function tokenList(request: FastifyRequest): Promise<Html> {
  const { config, database } = request.services;
  const revoke = ({ id, name }: Token): Html =>
    form(request, url(['settings', 'tokens', id, 'revoke']), button('Revoke', { tone: 'danger' }), {
      inline: true,
      confirm: `Revoke ${name}? Whatever uses it stops working.`,
    });
  const columns: Column<Token>[] = [
    { heading: 'Token', kind: 'main', cell: ({ name, user }) => html`${name}<small>${user}</small>` },
    { heading: 'Role', cell: ({ role }) => role },
    { heading: 'Created', kind: 'minor', cell: ({ createdAt }) => time(createdAt, config.timezone) },
    { heading: 'Last used', cell: ({ lastUsedAt }) => time(lastUsedAt, config.timezone) ?? 'Not used' },
    { heading: 'Action', cell: (token) => (token.revokedAt ? badge('Revoked') : revoke(token)) },
  ];
  return card(null, table(await listTokens(database), columns, 'There is no token yet. The API needs one.'));
}
