import { stringify } from 'yaml';
import type { z } from 'zod';
import type { Config } from '../../../config/config.ts';
import { readDocument } from '../../../config/document/document.ts';
import { mistakesError } from '../../../config/document/mistake.ts';
import { isBranch, valueAt } from '../../../config/document/written.ts';
import { DEFINITION_KINDS } from '../../../pipeline/definitions/kinds.ts';
import type { RoutineKind } from '../../../pipeline/try-routine.ts';
import { concealed } from './conceal.ts';

// A definition as YAML text, and back.

export type EditableKind = Exclude<RoutineKind, 'webhook'>;

const STEP = 'steps:\n  - action: render\n    text: Hello\n    store: custom.greeting\n';

export const STARTERS: Record<EditableKind, string> = {
  rule: 'when: email.subject contains "[success]"\nsteps:\n  - action: stop-message\n',
  macro:
    'input:\n  job: { type: text, required: true }\nsteps:\n  - action: render\n    text: "Backup failed: {{input.job}}"\n    store: output.title\n',
  task: `schedule: 0 3 * * *\n${STEP}`,
  workflow: `on: ticket.created\n${STEP}`,
  form: `input:\n  summary: { type: text, required: true }\n${STEP}`,
};

/** The database may give keys back in any order. */
const LEADING = ['description', 'enabled', 'mailbox', 'order', 'schedule', 'on', 'action', 'when'];
const TRAILING = ['store', 'steps'];

function rank(key: unknown): number {
  const name = String(key);
  return LEADING.includes(name) ? LEADING.indexOf(name) - LEADING.length : TRAILING.indexOf(name) + 1;
}

export const textOf = (body: unknown): string =>
  stringify(body, {
    lineWidth: 0,
    aliasDuplicateObjects: false,
    sortMapEntries: (a, b) => rank(a.key) - rank(b.key),
  });

/** What to save. Its error gives the line of each mistake. */
export function readText(kind: EditableKind, text: string): unknown {
  const schema: z.ZodType = DEFINITION_KINDS[kind].schema;
  const { input, mistakes } = readDocument(text.replaceAll('\r\n', '\n'), kind, schema);
  if (mistakes.length > 0) throw mistakesError(mistakes);
  return input;
}

/** A definition of the config file, which may be written in a list or under a key, fit to be shown. */
export function fromFile(config: Config, kind: RoutineKind, name: string): Record<string, unknown> {
  const all = config[`${kind}s`];
  const found: unknown = Array.isArray(all)
    ? all.find((each) => String(valueAt(each, ['name'])) === name)
    : valueAt(all, [name]);
  const entries = Object.entries(isBranch(found) ? found : {}).filter(
    ([key]) => key !== 'name' && key !== 'secret',
  );
  return concealed(Object.fromEntries(entries), config);
}
