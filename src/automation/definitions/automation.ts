import { z } from 'zod';
import type { Config } from '../../config/config.ts';
import { plainWords } from '../../config/document/issues.ts';
import { label } from '../../config/values.ts';
import type { Scope } from '../action.ts';
import '../actions/all.ts';
import { condition } from '../language/schemas.ts';
import { formSchema } from './form.ts';
import { inputs } from './inputs.ts';
import { mistakesBetween } from './references.ts';
import { steps, variableName, type Step } from './steps.ts';
import { taskSchema } from './task.ts';
import { webhookSchema } from './webhook.ts';
import { workflowSchema } from './workflow.ts';

/** Whatever a trigger runs: a rule, task, workflow, form or webhook. */
export interface Routine {
  name: string;
  when?: (scope: Scope) => boolean;
  steps: Step[];
}

export const ruleSchema = z.strictObject({
  description: z.string().optional(),
  enabled: z.boolean().default(true),
  /** Left out, it sees the mail of every mailbox. */
  mailbox: z.union([label.transform((name) => [name]), z.array(label)]).optional(),
  /** Rules run by this number, and within it in the order of the file, and then by name. */
  order: z.int().default(0),
  when: condition.optional(),
  steps,
});

export const macroSchema = z.strictObject({
  description: z.string().optional(),
  input: inputs,
  /** The names in `output` that the caller gets. Left out, it gets all. */
  output: z.array(variableName).optional(),
  steps,
});

type Named<Schema extends z.ZodType> = z.output<Schema> & { name: string };

export interface Automation {
  rules: Named<typeof ruleSchema>[];
  macros: Named<typeof macroSchema>[];
  tasks: Named<typeof taskSchema>[];
  workflows: Named<typeof workflowSchema>[];
  forms: Named<typeof formSchema>[];
  webhooks: Named<typeof webhookSchema>[];
}

/** Any of them may be written as a list with names, or as keys. */
function several<Schema extends z.ZodObject>(schema: Schema) {
  const list = z.array(schema.safeExtend({ name: label }));
  const keyed = z
    .record(label, schema)
    .transform((all) => Object.entries(all).map(([name, one]) => ({ ...one, name })));
  return z
    .unknown()
    .optional()
    .transform((given, context) => {
      const { data, error } = (Array.isArray(given) ? list : keyed).safeParse(given ?? {}, {
        error: plainWords,
      });
      for (const issue of error?.issues ?? []) context.addIssue({ ...issue });
      return (data ?? []) as Named<Schema>[];
    });
}

const fileSchema = z.object({
  rules: several(ruleSchema),
  macros: several(macroSchema),
  tasks: several(taskSchema),
  workflows: several(workflowSchema),
  forms: several(formSchema),
  webhooks: several(webhookSchema),
});

const NONE: Automation = { rules: [], macros: [], tasks: [], workflows: [], forms: [], webhooks: [] };

/** The config file's automation. Throws a `UserError` with the line of every mistake. */
export function loadAutomation(config: Config): Automation {
  if (Object.keys(NONE).every((key) => !config[key as keyof Automation])) return NONE;
  return config.readWith(fileSchema, (automation) => mistakesBetween(automation, config));
}

export const rulesFor = ({ rules }: Automation, mailbox: string): Routine[] =>
  rules
    .filter((rule) => rule.enabled && (rule.mailbox?.includes(mailbox) ?? true))
    .sort((a, b) => a.order - b.order);
