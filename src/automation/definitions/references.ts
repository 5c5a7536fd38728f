import type { Config } from '../../config/config.ts';
import type { Path, Problem } from '../../config/document/mistake.ts';
import { sourceMistakes } from '../triggers/source-mistakes.ts';
import type { Automation } from './automation.ts';
import { outOfReach, type Written } from './out-of-reach.ts';
import { invocations } from './walk.ts';

type Found = Generator<[Path, Problem]>;

/** The mistakes that lie between definitions: a name or secret taken twice, or one that names nothing. */
export function* mistakesBetween(automation: Automation, config: Config): Found {
  for (const key of Object.keys(automation) as (keyof Automation)[]) {
    for (const [index, definition] of automation[key].entries()) {
      const path = [key, Array.isArray(config[key]) ? index : definition.name];
      if (automation[key].findIndex(({ name }) => name === definition.name) < index) {
        yield [[...path, 'name'], { message: 'An earlier one has this name.' }];
      }
      yield* mistakesIn(key, definition, path, automation, config);
    }
  }

  for (const [index, { name, secret }] of automation.webhooks.entries()) {
    const earlier = automation.webhooks.slice(0, index).find((other) => other.secret === secret);
    if (!earlier) continue;
    const message = `The webhook "${earlier.name}" has the same secret, and would get every request. Give each its own.`;
    yield [['webhooks', Array.isArray(config.webhooks) ? index : name, 'secret'], { message }];
  }
}

export function* mistakesIn(
  list: keyof Automation,
  definition: Written & { mailbox?: string[]; source?: string; on?: string[] },
  path: Path,
  { macros }: Automation,
  config: Config,
): Found {
  yield* outOfReach(list, definition, path, config);
  yield* sourceMistakes(definition, path, config);
  const choices = config.mailboxes.map(({ name }) => name);
  for (const word of definition.mailbox ?? []) {
    if (!choices.includes(word))
      yield [[...path, 'mailbox'], { message: 'No mailbox has this name.', slip: { word, choices } }];
  }

  for (const [at, { macro: word, input }] of invocations(definition.steps, path)) {
    const macro = macros.find(({ name }) => name === word);
    if (!macro) {
      yield [
        [...at, 'macro'],
        { message: 'No macro has this name.', slip: { word, choices: macros.map(({ name }) => name) } },
      ];
      continue;
    }
    const known = Object.keys(macro.input);
    for (const name of Object.keys(input).filter((given) => !known.includes(given))) {
      yield [
        [...at, 'input', name],
        { message: 'The macro has no such input.', slip: { word: name, choices: known } },
      ];
    }
    for (const [name, field] of Object.entries(macro.input)) {
      if (field.required && field.default === undefined && !(name in input))
        yield [at, { message: `The macro needs the input "${name}".` }];
    }
  }
}
