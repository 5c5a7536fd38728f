import type { FastifyInstance } from 'fastify';
import { z } from 'zod';
import { auditEntries, type AuditEntry } from '../../../platform/audit.ts';
import { filters, input } from '../../view/forms.ts';
import { html, url } from '../../view/html.ts';
import { badge, card, pager, table, time, type Column } from '../../view/parts.ts';
import { settingsTabs } from '../settings/tabs.ts';

const PAGE = 50;

const asked = z.object({
  q: z.string().trim().default(''),
  before: z.coerce.number().pipe(z.int32()).optional(),
});

export function auditRoutes(app: FastifyInstance): void {
  app.get('/settings/audit', { config: { access: 'admin' } }, async (request, reply) => {
    const { config, database } = request.services;
    const { q, before } = asked.parse(request.query);
    const found = await auditEntries(database, { search: q, before, limit: PAGE + 1 });
    const entries = found.slice(0, PAGE);
    const pageAt = (id?: number): string => url(['settings', 'audit'], { q, before: id });

    const columns: Column<AuditEntry>[] = [
      { heading: 'When', cell: ({ at }) => time(at, config.timezone) },
      { heading: 'Action', cell: ({ action }) => badge(action) },
      {
        heading: 'Subject',
        kind: 'main',
        cell: ({ subject, detail }) => html`${subject}<small>${detail}</small>`,
      },
      { heading: 'Who', cell: ({ actor, ip }) => html`${actor}<small>${ip}</small>` },
    ];
    return reply.page({
      title: 'Settings',
      section: 'Settings',
      body: [
        settingsTabs(request, 'Audit log'),
        filters(
          '/settings/audit',
          input('Search', 'q', q, { type: 'search', placeholder: 'Person, action or subject' }),
        ),
        card(null, table(entries, columns, q ? 'No entry matches.' : 'Nothing has been changed yet.')),
        pager({
          first: before ? pageAt() : null,
          next: found.length > PAGE ? pageAt(entries.at(-1)?.id) : null,
        }),
      ],
    });
  });
}
