import { z } from 'zod';
import { label } from '../../config/values.ts';
import { UserError } from '../../platform/errors.ts';
import { defineAction } from '../action.ts';
import { readInputs, secretsAmong } from '../definitions/inputs.ts';
import { Halt } from '../halt.ts';
import { value } from '../language/schemas.ts';

const DEEPEST = 10;

export const invokeMacro = defineAction({
  name: 'invoke-macro',
  hasSteps: true,
  settings: z.strictObject({ macro: label, input: z.record(label, value).default({}) }),

  async run(settings, step) {
    const macro = step.automation.macros.find(({ name }) => name === settings.macro);
    if (!macro) throw new UserError(`The macro "${settings.macro}" has been deleted.`);
    if (step.depth >= DEEPEST) throw new UserError(`Macros may call each other at most ${DEEPEST} deep.`);

    const given = Object.fromEntries(
      Object.entries(settings.input).map(([name, of]) => [name, of(step.scope)]),
    );
    for (const secret of secretsAmong(macro.input, given)) step.hide(secret);

    // Only a mail's run shares its `global`.
    const { meta, vars, secrets, global } = step.scope;
    const output: Record<string, unknown> = {};
    const scope = {
      meta,
      vars,
      secrets,
      global: step.mail ? global : {},
      input: readInputs(macro.input, given),
      custom: {},
      output,
    };

    await step
      .runSteps(macro.steps, { label: settings.macro, about: step.fingerprint, scope, depth: step.depth + 1 })
      .catch((error: unknown) => {
        if (!(error instanceof Halt && error.ends === 'rule')) throw error;
      });
    return macro.output
      ? Object.fromEntries(macro.output.map((name) => [name, output[name] ?? null]))
      : output;
  },
});
