import type { z } from 'zod';
import { macroSchema, ruleSchema, type Automation } from '../../automation/definitions/automation.ts';
import { formSchema } from '../../automation/definitions/form.ts';
import { mistakesIn } from '../../automation/definitions/references.ts';
import type { Step } from '../../automation/definitions/steps.ts';
import { taskSchema } from '../../automation/definitions/task.ts';
import { invocations } from '../../automation/definitions/walk.ts';
import { workflowSchema } from '../../automation/definitions/workflow.ts';
import { nowhere, plainError } from '../../config/document/plain.ts';
import { UserError } from '../../platform/errors.ts';
import type { DefinitionKind } from './kind.ts';

/** What a definition names is checked on a save alone: macros may call each other, in whatever order they load. */
function kindOf<Value extends { steps: Step[] }>(
  list: keyof Automation,
  schema: z.ZodType<Value>,
): DefinitionKind<Value> {
  const including = (automation: Automation, name: string, value: Value): Automation => ({
    ...automation,
    [list]: [...automation[list].filter((other) => other.name !== name), { ...value, name }],
  });

  return {
    schema,
    namesInFile: ({ automation }) => automation[list].map(({ name }) => name),
    add: (setup, name, value) => ({ automation: including(setup.automation, name, value) }),

    checkSave({ automation, config }, name, value) {
      const found = [...mistakesIn(list, value, [], including(automation, name, value), config)];
      return found.length > 0
        ? Promise.reject(plainError(found.map((mistake) => nowhere(...mistake))))
        : Promise.resolve();
    },
  };
}

export const automationKinds = {
  macro: {
    ...kindOf('macros', macroSchema),
    checkDelete({ automation }, name) {
      const caller = (Object.values(automation) as { name: string; steps: Step[] }[][])
        .flat()
        .find(
          (other) =>
            other.name !== name && [...invocations(other.steps)].some(([, { macro }]) => macro === name),
        );
      return caller
        ? Promise.reject(new UserError(`"${caller.name}" still invokes this macro.`))
        : Promise.resolve();
    },
  } satisfies DefinitionKind<z.output<typeof macroSchema>>,
  rule: kindOf('rules', ruleSchema),
  task: kindOf('tasks', taskSchema),
  workflow: kindOf('workflows', workflowSchema),
  form: kindOf('forms', formSchema),
};
