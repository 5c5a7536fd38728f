import { z } from 'zod';
import { moveSheet, SHEET_ACTIONS } from '../../../timesheets/approval.ts';
import { requireSheet } from '../../../timesheets/detail.ts';
import { sheetCsv } from '../../../timesheets/entries.ts';
import { listSheets, sheetFilterSchema } from '../../../timesheets/sheets.ts';
import { CSV, endpoint, pageOf } from '../endpoint.ts';
import { id, Sheet, SheetDetail } from './shapes.ts';

const list = endpoint({
  name: 'listTimeSheets',
  route: 'GET /timesheets',
  access: 'viewer',
  summary: 'List the time sheets, the latest first',
  query: {
    ...sheetFilterSchema.shape,
    limit: id.max(500).default(50).describe('The most items on a page.'),
    after: id.optional().describe('The `next` of the page before.'),
  },
  answer: pageOf(Sheet),
  async handle({ query: { limit, after: offset = 0, ...filter } }, { services }) {
    const sheets = await listSheets(services.database, { ...filter, offset, limit: limit + 1 });
    return { items: sheets.slice(0, limit), next: sheets.length > limit ? String(offset + limit) : null };
  },
});

const get = endpoint({
  name: 'getTimeSheet',
  route: 'GET /timesheets/:id',
  access: 'viewer',
  summary: 'Get a time sheet, with its entries, totals by day and history',
  params: { id },
  answer: SheetDetail,
  async handle({ params }, { services }) {
    const sheet = await requireSheet(services.database, params.id);
    return {
      ...sheet,
      entries: sheet.entries.map((entry) => ({
        ...entry,
        startedAt: entry.startedAt.toISOString(),
        endedAt: entry.endedAt.toISOString(),
      })),
      events: sheet.events.map((event) => ({ ...event, at: event.at.toISOString() })),
    };
  },
});

const csv = endpoint({
  name: 'exportTimeSheet',
  route: 'GET /timesheets/:id/csv',
  access: 'viewer',
  summary: "Get a time sheet's entries as CSV",
  params: { id },
  answer: CSV,
  async handle({ params }, { services }, reply) {
    const sheet = await requireSheet(services.database, params.id);
    return reply.type('text/csv; charset=utf-8').send(sheetCsv(sheet, sheet.entries));
  },
});

const move = endpoint({
  name: 'moveTimeSheet',
  route: 'POST /timesheets/:id/events',
  access: 'technician',
  summary: 'Submit, approve, send back, reject or reopen a time sheet',
  params: { id },
  body: z.strictObject({
    action: z.enum(SHEET_ACTIONS),
    reason: z.string().max(2000).optional().describe('Needed to request changes or reject.'),
  }),
  answer: Sheet,
  async handle({ params, body }, request) {
    const sheet = await moveSheet(request.services, request.actor, { ...params, ...body });
    await request.audit(`sheet.${body.action}`, `sheet ${sheet.id}`, body.reason);
    return sheet;
  },
});

export const sheetEndpoints = [list, get, csv, move];
