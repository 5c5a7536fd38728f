import type { Path } from '../../config/document/mistake.ts';
import type { Automation } from './automation.ts';
import type { Step } from './steps.ts';

/** These steps and those written inside them, each with its place in the definition. */
export function* writtenSteps(steps: Step[], path: Path = []): Generator<[Path, Step]> {
  for (const [index, step] of steps.entries()) {
    const at = [...path, 'steps', index];
    yield [at, step];
    if (step.action.hasSteps) yield* writtenSteps((step.settings as { steps?: Step[] }).steps ?? [], at);
  }
}

/** Every `invoke-macro` among them. */
export function* invocations(
  steps: Step[],
  path: Path = [],
): Generator<[Path, { macro: string; input: object }]> {
  for (const [at, { action, settings }] of writtenSteps(steps, path)) {
    if (action.name === 'invoke-macro') yield [at, settings as { macro: string; input: object }];
  }
}

/** Every step that a run of these could come to, in macros too. */
export function reachableSteps(steps: Step[], { macros }: Automation): Step[] {
  const lists = new Set([steps]);
  for (const list of lists) {
    for (const [, { macro }] of invocations(list))
      lists.add(macros.find(({ name }) => name === macro)?.steps ?? steps);
  }
  return [...lists].flatMap((list) => Array.from(writtenSteps(list), ([, step]) => step));
}
