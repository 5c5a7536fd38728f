import { randomUUID } from 'node:crypto';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { z } from 'zod';
import { mailsById } from '../../../pipeline/results.ts';
import {
  findRun,
  replayRun,
  resumeRun,
  RUN_KINDS,
  RUN_STATES,
  searchRuns,
  stepsOfRun,
  type RunSummary,
} from '../../../pipeline/run-history.ts';
import { button, filters, form, hidden, input, select } from '../../view/forms.ts';
import { html, url, type Content } from '../../view/html.ts';
import type { Page } from '../../view/layout.ts';
import { banner, card, link, linkButton, pager, table, time } from '../../view/parts.ts';
import { optionalText } from '../settings/changes.ts';
import { automationTabs } from './list.ts';
import { stateBadge, stepList } from './steps.ts';

const Search = z.object({
  kind: z.enum(RUN_KINDS).optional().catch(undefined),
  state: z.enum(RUN_STATES).optional().catch(undefined),
  name: optionalText,
  before: z.coerce.number().int().min(1).max(1e9).optional().catch(undefined),
});

const titleOf = ({ rules, name }: RunSummary): string => rules.join(', ') || name;

const runAt = ({ services, params }: FastifyRequest): Promise<RunSummary | null> =>
  findRun(services.database, z.object({ id: z.string() }).parse(params).id);

export function runRoutes(app: FastifyInstance): void {
  app.get('/runs', { config: { access: 'viewer' } }, async (request, reply) =>
    reply.page(await listPage(request)),
  );

  app.get('/runs/:id', { config: { access: 'viewer' } }, async (request, reply) => {
    const run = await runAt(request);
    return run ? reply.page(await runPage(request, run)) : reply.callNotFound();
  });

  app.post('/runs/:id/replay', { config: { access: 'technician' } }, async (request, reply) => {
    const run = await runAt(request);
    if (!run) return reply.callNotFound();
    const id = await replayRun(
      request.services,
      run,
      z.object({ click: z.uuid() }).parse(request.body).click,
    );
    await request.audit('run.replay', `run ${run.id}`, `as run ${id}`);
    return reply.done(url(['runs', id]), `This is the replay of run ${run.id}.`);
  });

  app.post('/runs/:id/resume', { config: { access: 'technician' } }, async (request, reply) => {
    const run = await runAt(request);
    if (!run) return reply.callNotFound();
    await resumeRun(request.services, run);
    await request.audit('run.resume', `run ${run.id}`);
    return reply.done(url(['runs', run.id]), 'It goes on after its finished steps.');
  });
}

async function listPage({ services: { database, config }, query }: FastifyRequest): Promise<Page> {
  const { before, ...chosen } = Search.parse(query);
  const { runs, next } = await searchRuns(database, { ...chosen, before });
  const list = table(
    runs,
    [
      {
        heading: 'Run',
        kind: 'main',
        cell: (run) => html`${link(url(['runs', run.id]), titleOf(run))}<small>${run.error}</small>`,
      },
      { heading: 'Kind', cell: ({ kind }) => kind },
      { heading: 'State', cell: ({ state }) => stateBadge(state) },
      { heading: 'Started', cell: ({ createdAt }) => time(createdAt, config.timezone) },
    ],
    before || Object.values(chosen).some(Boolean) ? 'No run matches.' : 'Nothing has run yet.',
  );
  return {
    title: 'Automation',
    section: 'Automation',
    body: [
      automationTabs('Runs'),
      filters('/runs', [
        input('Name', 'name', chosen.name, { type: 'search' }),
        select('Kind', 'kind', [['', 'Any'], ...RUN_KINDS], chosen.kind),
        select('State', 'state', [['', 'Any'], ...RUN_STATES], chosen.state),
      ]),
      card(null, list),
      pager({
        first: before ? url(['runs'], chosen) : null,
        next: next ? url(['runs'], { ...chosen, before: next }) : null,
      }),
    ],
  };
}

async function runPage(request: FastifyRequest, run: RunSummary): Promise<Page> {
  const { database, config } = request.services;
  const { id, kind, state, error, mailId } = run;
  const source = mailId === null ? kind : link(url(['mails', mailId]), `mail ${mailId}`);
  const waiting = html`${error ? `It will be tried again. The last try gave: ${error}` : 'It is waiting for a worker.'} ${link(url(['runs', id]), 'Refresh')}`;
  return {
    title: titleOf(run),
    section: 'Automation',
    subtitle: html`${stateBadge(state)} · Run ${id} · ${source} · ${time(run.createdAt, config.timezone)}`,
    actions: request.may('technician') && (await actions(request, run)),
    body: [
      automationTabs('Runs'),
      state === 'waiting' ? banner(waiting, error ? 'warn' : 'info') : error && banner(error, 'bad'),
      mailId !== null &&
        run.resumable &&
        banner('Release or replay the mail, and this run goes on after its finished steps.'),
      card('Steps', stepList(await stepsOfRun(database, id))),
    ],
  };
}

async function actions(
  request: FastifyRequest,
  { id, mailId, resumable, replayable }: RunSummary,
): Promise<Content> {
  if (mailId !== null) {
    const [mail] = await mailsById(request.services.database, [mailId]);
    return (
      mail?.outcome &&
      mail.kept === 'all' &&
      linkButton(url(['mails', 'replay'], { [`mail-${mailId}`]: mail.run }), 'Replay…')
    );
  }
  const confirm =
    'Run it again from the start? Whatever it wrote or sent may be written or sent a second time.';
  return [
    resumable &&
      form(request, url(['runs', id, 'resume']), button('Resume', { tone: 'primary' }), { inline: true }),
    replayable &&
      form(request, url(['runs', id, 'replay']), [hidden('click', randomUUID()), button('Replay')], {
        inline: true,
        confirm,
      }),
  ];
}
