import type { Config } from '../../config/config.ts';
import type { Path, Problem } from '../../config/document/mistake.ts';
import type { Condition } from '../language/schemas.ts';
import type { Automation } from './automation.ts';
import type { Step } from './steps.ts';
import { writtenSteps } from './walk.ts';

type List = keyof Automation;

export interface Written {
  steps: Step[];
  when?: Condition;
  input?: object;
  output?: string[];
}

const EVENT: List[] = ['workflows'];

/** The namespaces that only some definitions have. */
const NAMESPACE_OWNERS: Record<string, List[]> = {
  email: ['rules'],
  request: ['rules', 'webhooks', 'forms'],
  input: ['macros', 'forms'],
  desk: EVENT,
  autotask: EVENT,
  'connectwise-psa': EVENT,
  halo: EVENT,
};

const ACTION_OWNERS: Record<string, List[]> = {
  bounce: ['rules', 'macros'],
  respond: ['webhooks', 'macros'],
};

const inWords = (lists: List[]): string => new Intl.ListFormat('en-GB').format(lists);

/** What a definition reads or does that its kind cannot. A variable would just be empty, and nobody would know why. */
export function* outOfReach(
  list: List,
  definition: Written,
  path: Path,
  config: Config,
): Generator<[Path, Problem]> {
  const declared: Record<string, string[]> = {
    input: Object.keys(definition.input ?? {}),
    secrets: Object.keys(config.automation.secrets),
  };

  function* unreadable(at: Path, reads: string[][] = []): Generator<[Path, Problem]> {
    for (const read of new Set(reads.map((parts) => parts.slice(0, 2).join('.')))) {
      const [namespace = '', word] = read.split(/\.(.*)/s);
      const [owners, choices] = [NAMESPACE_OWNERS[namespace], declared[namespace]];
      if (owners && !owners.includes(list)) {
        const advice = list === 'macros' ? ' Pass it in as an input.' : '';
        yield [at, { message: `Only ${inWords(owners)} can read ${read}.${advice}` }];
      } else if (word && choices && !choices.some((name) => name.toLowerCase() === word.toLowerCase())) {
        yield [at, { message: `There is no ${read}.`, slip: { word, choices } }];
      }
    }
  }

  yield* unreadable([...path, 'when'], definition.when?.reads);
  const outputs: string[] = [];
  for (const [at, { action, reads, store }] of writtenSteps(definition.steps, path)) {
    yield* unreadable(at, reads);
    const owners = ACTION_OWNERS[action.name];
    if (owners && !owners.includes(list))
      yield [[...at, 'action'], { message: `Only ${inWords(owners)} can ${action.name}.` }];
    if (store?.namespace === 'output') outputs.push(store.name);
  }

  for (const word of definition.output ?? []) {
    if (!outputs.includes(word))
      yield [
        [...path, 'output'],
        { message: `No step stores output.${word}.`, slip: { word, choices: outputs } },
      ];
  }
}
