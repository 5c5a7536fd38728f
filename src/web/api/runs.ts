import { z } from 'zod';
import {
  findRun,
  RUN_KINDS,
  RUN_STATES,
  searchRuns,
  stepsOfRun,
  type RunSummary,
} from '../../pipeline/run-history.ts';
import { decline, endpoint, pageOf } from './endpoint.ts';

const Run = z.object({
  id: z.string(),
  kind: z.string().describe(`What started it: ${RUN_KINDS.join(', ')}.`),
  name: z.string().describe('The task, workflow, form or webhook. For a mail, its mailbox.'),
  rules: z.array(z.string()).describe('The rules whose steps ran on a mail.'),
  state: z.enum(RUN_STATES),
  error: z.string().nullable(),
  mailId: z.string().nullable(),
  resumable: z.boolean(),
  createdAt: z.iso.datetime(),
  finishedAt: z.iso.datetime().nullable(),
});

const Step = z.object({
  path: z.string(),
  action: z.string(),
  state: z.enum(['done', 'skipped', 'failed', 'undone']),
  remarks: z.array(z.string()),
  before: z.unknown().describe('The variables by namespace, with secrets masked.'),
  after: z.unknown(),
  calls: z.array(z.object({ service: z.string(), request: z.string(), answer: z.string(), ms: z.number() })),
  ms: z.number(),
});

const shown = (run: RunSummary): z.output<typeof Run> =>
  Run.parse({
    ...run,
    id: String(run.id),
    mailId: run.mailId === null ? null : String(run.mailId),
    createdAt: run.createdAt.toISOString(),
    finishedAt: run.finishedAt?.toISOString() ?? null,
  });

const listRuns = endpoint({
  name: 'listRuns',
  route: 'GET /runs',
  access: 'viewer',
  summary: 'List the runs of automation, newest first',
  query: {
    kind: z.enum(RUN_KINDS).optional(),
    name: z.string().optional().describe('A rule, task, workflow, form, webhook or mailbox.'),
    state: z.enum(RUN_STATES).optional(),
    limit: z.coerce.number().int().min(1).max(500).default(50).describe('The most items on a page.'),
    after: z
      .string()
      .regex(/^\d{1,9}$/, 'Give the "next" of the page before.')
      .optional()
      .describe('The `next` of the page before.'),
  },
  answer: pageOf(Run),
  async handle({ query: { after, ...filters } }, { services }) {
    const { runs, next } = await searchRuns(services.database, {
      ...filters,
      ...(after && { before: Number(after) }),
    });
    return {
      items: runs.map(shown),
      next: next === null ? null : String(next),
    };
  },
});

const getRun = endpoint({
  name: 'getRun',
  route: 'GET /runs/:id',
  access: 'viewer',
  summary: 'Get a run, with every step',
  params: { id: z.string().describe("The run's `id`.") },
  answer: Run.extend({ steps: z.array(Step) }),
  async handle({ params: { id } }, { services: { database } }) {
    const run = (await findRun(database, id)) ?? decline(404, `There is no run "${id}".`);
    return { ...shown(run), steps: await stepsOfRun(database, run.id) };
  },
});

export const runEndpoints = [listRuns, getRun];
