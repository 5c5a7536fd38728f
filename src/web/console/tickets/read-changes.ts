import { Temporal } from 'temporal-polyfill';
import { z } from 'zod';
import { filledIn } from './read-form.ts';

const Changes = z.object({ was: z.string().default('') }).catchall(z.string());

const WallTime = z.iso
  .datetime({ local: true, precision: -1, error: 'Give the due time as a day and a time.' })
  .refine((text) => !text.endsWith('Z'), 'Give the due time without a zone.');

/** What it means to empty a field. Any other is left as it is. */
const EMPTIED = { assignee: null, contact: null, device: null, dueAt: null, description: '' };

/** Only what differs from the page as it was shown, so that a colleague's change meanwhile is not undone. */
export function changesIn(body: unknown, timezone: string): Record<string, unknown> {
  const { was, ...sent } = Changes.parse(body);
  const shown = new URLSearchParams(was);
  const changed = Object.fromEntries(
    Object.entries(sent).filter(([name, value]) => shown.get(name) !== value),
  );
  return {
    ...filledIn(changed),
    ...Object.fromEntries(Object.entries(EMPTIED).filter(([name]) => changed[name] === '')),
    ...(changed.dueAt && { dueAt: instantOf(changed.dueAt, timezone) }),
  };
}

const instantOf = (wallTime: string, timezone: string): string =>
  Temporal.PlainDateTime.from(WallTime.parse(wallTime)).toZonedDateTime(timezone).toInstant().toString();
