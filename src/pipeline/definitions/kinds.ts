import { automationKinds } from './automation.ts';
import { brandingKind } from './branding.ts';
import type { DefinitionKind } from './kind.ts';
import { mailboxKind } from './mailbox.ts';
import { periodsKind } from './periods.ts';
import { reportKind } from './report.ts';
import { templateKind } from './template.ts';

const kinds = {
  branding: brandingKind,
  template: templateKind,
  mailbox: mailboxKind,
  periods: periodsKind,
  report: reportKind,
  ...automationKinds,
};

export type KindName = keyof typeof kinds;

/** They are added in this order, so each kind may name those before it. */
export const DEFINITION_KINDS: Record<KindName, DefinitionKind> = kinds;
