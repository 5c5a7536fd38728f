import { KINDS, type Mailbox } from '../config/mailbox.ts';
import { fault, fine, type Finding } from '../platform/finding.ts';
import { nearest } from '../platform/nearest.ts';
import type { Choices } from './records.ts';

/** Whether the desk has every status, priority, queue and so on that a mailbox names. */
export function checkDefaults(mailbox: Mailbox, choices: Choices): Finding[] {
  const faults = KINDS.flatMap((kind) => {
    const targetKind = kind.startsWith('task') ? 'task' : kind.startsWith('project') ? 'project' : 'ticket';
    const statuses = choices.statuses[targetKind].map(({ name }) => name);
    const lists: Record<string, string[] | null> = {
      status: statuses,
      reopen: statuses,
      priority: choices.priorities,
      queue: choices.queues,
      source: choices.sources,
      noteType: choices.noteTypes,
      workType: choices.workTypes,
    };

    return Object.entries(mailbox[kind] ?? {}).flatMap(([key, name]) => {
      const list = lists[key];
      if (
        !list ||
        typeof name !== 'string' ||
        list.some((choice) => choice.toLowerCase() === name.toLowerCase())
      )
        return [];
      const near = nearest(name, list);
      const offer = near ? `Did you mean "${near}"?` : `The desk has: ${list.join(', ') || 'none'}.`;
      const fix = `${offer} Change mailboxes.${mailbox.name}.${kind}.${key}, or add it to the desk.`;
      return fault(`The desk has no ${key === 'reopen' ? 'status' : key} "${name}"`, fix);
    });
  });
  return faults.length > 0 ? faults : [fine('The desk has all of its defaults')];
}
