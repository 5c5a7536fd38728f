import type { FastifyInstance } from 'fastify';
import { apiRoutes } from './api/api.ts';
import { accountRoutes } from './console/account/account.ts';
import { linkRoutes } from './console/account/links.ts';
import { signInRoutes } from './console/account/sign-in.ts';
import { routineRoutes } from './console/automation/edit.ts';
import { automationRoutes } from './console/automation/list.ts';
import { runRoutes } from './console/automation/runs.ts';
import { variableRoutes } from './console/automation/variables.ts';
import { importRoutes } from './console/directory/import.ts';
import { directoryListRoutes } from './console/directory/list.ts';
import { recordRoutes } from './console/directory/record.ts';
import { mailActionRoutes } from './console/mails/actions.ts';
import { historyRoutes } from './console/mails/list.ts';
import { mailRoutes } from './console/mails/mail.ts';
import { replayRoutes } from './console/mails/replay.ts';
import { overviewRoutes } from './console/overview/overview.ts';
import { tryRoutes } from './console/try/try.ts';
import { auditRoutes } from './console/people/audit.ts';
import { tokenRoutes } from './console/people/tokens.ts';
import { userRoutes } from './console/people/users.ts';
import { reportEditRoutes } from './console/reports/edit.ts';
import { reportListRoutes } from './console/reports/list.ts';
import { makeNowRoutes } from './console/reports/make-now.ts';
import { brandingRoutes } from './console/settings/branding.ts';
import { mailboxRoutes } from './console/settings/mailboxes.ts';
import { periodRoutes } from './console/settings/periods.ts';
import { previewRoutes } from './console/settings/preview.ts';
import { templateRoutes } from './console/settings/templates.ts';
import { createRoutes } from './console/tickets/create.ts';
import { targetListRoutes } from './console/tickets/list.ts';
import { ticketRoutes } from './console/tickets/ticket.ts';
import { bigTimeRoutes } from './console/time/bigtime.ts';
import { entryRoutes } from './console/time/entries.ts';
import { sheetListRoutes } from './console/time/list.ts';
import { sheetRoutes } from './console/time/sheet.ts';
import { timerRoutes } from './console/time/timers.ts';
import { healthRoutes } from './monitoring/health.ts';
import { metricsRoutes } from './monitoring/metrics.ts';
import { eventRoutes } from './public/events.ts';
import { formRoutes } from './public/forms.ts';
import { hookRoutes } from './public/hooks.ts';

export const ROUTES: ((app: FastifyInstance) => void | Promise<void>)[] = [
  healthRoutes,
  metricsRoutes,
  apiRoutes,
  eventRoutes,
  hookRoutes,
  formRoutes,
  signInRoutes,
  linkRoutes,
  accountRoutes,
  userRoutes,
  tokenRoutes,
  auditRoutes,
  overviewRoutes,
  historyRoutes,
  mailRoutes,
  mailActionRoutes,
  replayRoutes,
  tryRoutes,
  targetListRoutes,
  createRoutes,
  ticketRoutes,
  directoryListRoutes,
  recordRoutes,
  importRoutes,
  sheetListRoutes,
  sheetRoutes,
  entryRoutes,
  timerRoutes,
  bigTimeRoutes,
  reportListRoutes,
  reportEditRoutes,
  makeNowRoutes,
  automationRoutes,
  routineRoutes,
  runRoutes,
  variableRoutes,
  mailboxRoutes,
  templateRoutes,
  brandingRoutes,
  periodRoutes,
  previewRoutes,
];
