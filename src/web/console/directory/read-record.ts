import { z } from 'zod';
import type { DirectoryRecord } from '../../../desk/builtin/records/directory.ts';
import { UserError } from '../../../platform/errors.ts';
import { filledIn } from '../tickets/read-form.ts';
import type { Kind } from './kinds.ts';

/** A field that a form has once comes as a text, and otherwise as a list. */
const repeated = z.preprocess((value) => [value ?? []].flat(), z.array(z.string()));

const Form = z.looseObject({
  was: z.string().default(''),
  active: z.string().optional(),
  defaultRole: z.string().default(''),
  roles: repeated,
  fieldName: repeated,
  fieldValue: repeated,
});

/** A text box drops line ends, and only the first role has a place of its own. */
function textOf(value: unknown): string {
  if (Array.isArray(value)) return JSON.stringify([value[0], value.slice(1).sort()]);
  if (typeof value === 'string') return value.replace(/[\r\n]/g, '');
  return value === true ? 'on' : '';
}

/** The form's field `was`: the record as the page shows it. */
export function asShown({ keys }: Kind, record: DirectoryRecord): string {
  return new URLSearchParams([
    ...(['name', 'active', ...keys] as const).map((key): [string, string] => [key, textOf(record[key])]),
    ...Object.entries(record.fields).map(([name, value]): [string, string] => [
      `field.${name}`,
      textOf(value),
    ]),
  ]).toString();
}

/** Only what differs from `was`, so that a colleague's change meanwhile is not undone. A new record has no `was`. */
export function readRecord({ keys }: Kind, body: unknown): Record<string, unknown> {
  const { was, active, defaultRole, roles, fieldName, fieldValue, ...rest } = Form.parse(body);
  const fields = fieldName.map((name, index) => [name.trim(), fieldValue[index] ?? ''] as const);
  if (fields.some(([name, value]) => !name && value)) throw new UserError('Give the new field a name.');

  const shown = new URLSearchParams(was);
  const differs = (key: string, value: unknown): boolean => !was || textOf(value) !== (shown.get(key) ?? '');
  const own = {
    ...(keys.includes('web') && { web: null }),
    ...filledIn(rest),
    active: Boolean(active),
    ...(keys.includes('roles') && { roles: [...new Set([defaultRole, ...roles])].filter(Boolean) }),
  };
  const changedFields = fields.filter(([name, value]) => name && differs(`field.${name}`, value));
  return {
    ...Object.fromEntries(Object.entries(own).filter(([key, value]) => differs(key, value))),
    ...(!keys.includes('roles') && { fields: Object.fromEntries(changedFields) }),
  };
}
