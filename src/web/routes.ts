import type { FastifyInstance } from 'fastify';
import { apiRoutes } from './api/api.ts';
import { accountRoutes } from './console/account/account.ts';
import { linkRoutes } from './console/account/links.ts';
import { signInRoutes } from './console/account/sign-in.ts';
import { mailActionRoutes } from './console/mails/actions.ts';
import { historyRoutes } from './console/mails/list.ts';
import { mailRoutes } from './console/mails/mail.ts';
import { replayRoutes } from './console/mails/replay.ts';
import { overviewRoutes } from './console/overview/overview.ts';
import { tryRoutes } from './console/try/try.ts';
import { auditRoutes } from './console/people/audit.ts';
import { tokenRoutes } from './console/people/tokens.ts';
import { userRoutes } from './console/people/users.ts';
import { brandingRoutes } from './console/settings/branding.ts';
import { mailboxRoutes } from './console/settings/mailboxes.ts';
import { previewRoutes } from './console/settings/preview.ts';
import { templateRoutes } from './console/settings/templates.ts';
import { healthRoutes } from './monitoring/health.ts';
import { metricsRoutes } from './monitoring/metrics.ts';

export const ROUTES: ((app: FastifyInstance) => void | Promise<void>)[] = [
  healthRoutes,
  metricsRoutes,
  apiRoutes,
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
  mailboxRoutes,
  templateRoutes,
  brandingRoutes,
  previewRoutes,
];
