import { readInputs, secretsAmong } from '../../automation/definitions/inputs.ts';
import { addRun } from '../../automation/engine/runs.ts';
import { wakeInOrder } from '../../pipeline/runs.ts';
import type { Services } from '../../pipeline/services.ts';
import { UserError } from '../../platform/errors.ts';
import type { Sql } from '../../platform/sql.ts';
import { countAttempt, networkOf } from '../../platform/throttle.ts';
import { HOUR, MINUTE } from '../../platform/time.ts';
import { HONEYPOT, TOKEN, type Form } from './forms-page.ts';
import { checkToken, TOKEN_LIFETIME, type Sign } from './forms-token.ts';

export class TooMany extends UserError {
  readonly waitMs: number;

  constructor(waitMs: number) {
    super(`This form has been sent too often. Try again in ${Math.ceil(waitMs / MINUTE)} min.`);
    this.waitMs = waitMs;
  }
}

/** Stores a run for what was typed, once however often it is sent. A refusal uses up neither token nor allowance. */
export async function submit(
  services: Services,
  form: Form,
  { typed, ip, sign }: { typed: Record<string, string>; ip: string; sign: Sign },
): Promise<void> {
  const { name } = form;
  const token = typed[TOKEN] ?? '';
  if (typed[HONEYPOT])
    throw new UserError(
      'This looks as if a program had filled it in. Reload the page, and type it yourself.',
    );
  checkToken(sign, form, token);

  // A browser sends nothing for a box that is not ticked.
  const boxes = Object.entries(form.input).filter(
    ([, { type, required }]) => type === 'boolean' && !required,
  );
  const input = readInputs(form.input, {
    ...Object.fromEntries(boxes.map(([box]) => [box, false])),
    ...typed,
  });
  const trigger = {
    scope: { input, request: { type: 'form', ip } },
    secrets: secretsAmong(form.input, input),
  };

  await services.database.transaction(async (sql) => {
    const isRepeat = await countAttempt(sql, sign('sent', token, input), {
      attempts: 1,
      windowMs: TOKEN_LIFETIME,
    });
    if (isRepeat) return;
    if (!(await addRun(sql, { kind: 'form', name, trigger, once: `form:${token}` })))
      throw new UserError('This form has already been sent. Reload the page to send another.');
    await count(sql, `form:${name}:${networkOf(ip)}`, form.perHour.visitor);
    await count(sql, `form:${name}`, form.perHour.total);
  });
  await wakeInOrder(services, name);
}

async function count(sql: Sql, key: string, attempts: number | null): Promise<void> {
  const waitMs = attempts ? await countAttempt(sql, key, { attempts, windowMs: HOUR }) : 0;
  if (waitMs > 0) throw new TooMany(waitMs);
}
