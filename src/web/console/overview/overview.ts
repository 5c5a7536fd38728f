import type { FastifyInstance } from 'fastify';
import { z } from 'zod';
import { healthSummary } from '../../../health/summary.ts';
import { countCauses, dismissNotice, lostNotices } from '../../../pipeline/attention.ts';
import { dailyOutcomes } from '../../../pipeline/daily-outcomes.ts';
import { searchMails } from '../../../pipeline/search.ts';
import { overviewPage } from './page.ts';

export function overviewRoutes(app: FastifyInstance): void {
  app.get('/', { config: { access: 'viewer' } }, async (request, reply) => {
    const { database, config } = request.services;
    const [health, causes, { mails }, lost, days] = await Promise.all([
      healthSummary(database, config),
      countCauses(database),
      searchMails(database, { attention: true, limit: 8 }),
      lostNotices(database),
      dailyOutcomes(database, config.timezone, 14),
    ]);
    return reply.page(overviewPage(request, { health, causes, mails, lost, days }));
  });

  app.post('/notices/:id/dismiss', { config: { access: 'technician' } }, async (request, reply) => {
    const { id } = z.object({ id: z.coerce.number().pipe(z.int32()) }).parse(request.params);
    await dismissNotice(request.services.database, id);
    await request.audit('notice.dismiss', `notice ${id}`);
    return reply.done('/', 'Dismissed the notice.');
  });
}
