import type { FastifyRequest } from 'fastify';
import type { Html } from '../../view/html.ts';
import { tabs } from '../../view/parts.ts';

const FOR_ALL = {
  Mailboxes: '/settings',
  Templates: '/settings/templates',
  Branding: '/settings/branding',
  Periods: '/settings/periods',
};
const FOR_ADMINS = { Users: '/settings/users', Tokens: '/settings/tokens', 'Audit log': '/settings/audit' };

export type SettingsTab = keyof typeof FOR_ALL | keyof typeof FOR_ADMINS;

export const settingsTabs = (request: FastifyRequest, current: SettingsTab): Html =>
  tabs(request.may('admin') ? { ...FOR_ALL, ...FOR_ADMINS } : FOR_ALL, current);
