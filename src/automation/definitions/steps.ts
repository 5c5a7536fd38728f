import { z } from 'zod';
import { plainWords } from '../../config/document/issues.ts';
import { nearest } from '../../platform/nearest.ts';
import type { Action } from '../action.ts';
import { condition, type Condition } from '../language/schemas.ts';
import { notingReads } from '../language/variables.ts';
import { fingerprintOf } from './fingerprint.ts';

export const STORES = ['custom', 'global', 'output', 'vars'] as const;

export interface Step {
  action: Action;
  when: Condition | undefined;
  store: { namespace: (typeof STORES)[number]; name: string } | undefined;
  /** Its own keys, as the action has read them. */
  settings: unknown;
  /** Of its action and own keys, as they are written. */
  fingerprint: string;
  /** The variables that it names. */
  reads: string[][];
}

const actions = new Map<string, Action>();

/** Some actions have steps, and steps have actions. This way round, no module waits for itself. */
export function registerActions(all: Action[]): void {
  for (const action of all) actions.set(action.name, action);
}

const NAME = /^(?!__proto__$|constructor$|prototype$)[a-z_][\w-]*$/i;

export const variableName = z.string().regex(NAME, 'Expected a name of letters, digits, - and _');

/** A bare name is in `custom`. */
const store = z.string().transform((given, context): Step['store'] => {
  const [first = '', second, extra] = given.trim().split('.');
  const namespace = second === undefined ? 'custom' : STORES.find((known) => known === first);
  const name = second ?? first;
  if (namespace && NAME.test(name) && extra === undefined) return { namespace, name };
  context.addIssue(`Expected a name in ${STORES.join(', ')}, such as custom.ticket`);
  return z.NEVER;
});

const step = z
  .looseObject({ action: z.string(), when: condition.optional(), store: store.optional() })
  .transform(({ action: name, when, store, ...own }, context): Step => {
    const action = actions.get(name);
    const [settings, ownReads] = notingReads(() => action?.settings.safeParse(own, { error: plainWords }));
    if (action && settings?.success) {
      const fingerprint = fingerprintOf([name, { ...own, steps: undefined }]);
      const reads = [...(when?.reads ?? []), ...ownReads];
      return { action, when, store, settings: settings.data, fingerprint, reads };
    }

    const near = nearest(name, [...actions.keys()]);
    const hint = near ? `Did you mean "${near}"?` : `They are: ${[...actions.keys()].join(', ')}.`;
    if (!action)
      context.addIssue({ code: 'custom', path: ['action'], message: `There is no such action. ${hint}` });
    for (const issue of settings?.error?.issues ?? []) context.addIssue({ ...issue });
    return z.NEVER;
  });

export const steps = z.array(step).min(1, 'Expected at least one step');
