import type { Config } from '../../config/config.ts';
import type { Path, Problem } from '../../config/document/mistake.ts';

const DESK_EVENTS = ['ticket.created', 'ticket.updated', 'note.created', 'time-entry.created'];

const AUTOTASK_EVENTS = ['ticket', 'note', 'company', 'contact', 'device']
  .flatMap((record) => ['created', 'updated', 'deleted'].map((action) => `${record}.${action}`))
  .concat('webhook.deactivated');

/** What would keep a workflow from ever running. */
export function* sourceMistakes(
  { source, on = [] }: { source?: string; on?: string[] },
  path: Path,
  config: Config,
): Generator<[Path, Problem]> {
  if (source === undefined) return;
  const { events } = config.automation;
  const sources = ['desk', ...Object.keys(events)];
  if (!sources.includes(source)) {
    const slip = { word: source, choices: sources };
    yield [[...path, 'source'], { message: 'No source in automation.events has this name.', slip }];
  } else if (source === 'desk' && config.desk !== 'builtin') {
    yield [
      path,
      { message: 'Only the built-in desk raises events itself. Set source to one of automation.events.' },
    ];
  }

  const choices = source === 'desk' ? DESK_EVENTS : events[source]?.type === 'autotask' && AUTOTASK_EVENTS;
  for (const word of on) {
    if (choices && !choices.includes(word))
      yield [[...path, 'on'], { message: `This source has no event "${word}".`, slip: { word, choices } }];
  }
}
