import type { AlarmSettings } from '../config/alarms.ts';
import { MINUTE } from '../platform/time.ts';
import type { Trouble } from './troubles.ts';

/** A row of the `alarm` table. */
export interface Alarm extends Trouble {
  since: Date;
  raisedAt: Date | null;
  wellSince: Date | null;
  checkedAt: Date;
}

/** What an alarm becomes after one more check. Gives `null` once there is nothing left to remember. */
export function advance(
  before: Alarm | undefined,
  trouble: Trouble | undefined,
  now: Date,
  settings: AlarmSettings,
): Alarm | null {
  const ago = (date: Date): number => now.getTime() - date.getTime();
  // Time in which nobody looked, as in a shutdown, counts neither for an alarm nor for its end.
  const watched = before && ago(before.checkedAt) <= 2 * settings.checkEvery + MINUTE;

  if (before?.raisedAt) {
    if (trouble) return { ...before, detail: trouble.detail, wellSince: null, checkedAt: now };
    const wellSince = (watched ? before.wellSince : null) ?? now;
    return ago(wellSince) >= settings.clearAfter ? null : { ...before, wellSince, checkedAt: now };
  }
  if (!trouble) return null;

  const stalled = watched && trouble.progress <= before.progress;
  const { since, progress } = stalled ? before : { since: now, progress: trouble.progress };
  const raisedAt = ago(since) >= settings[`${trouble.kind}After`] ? now : null;
  return { ...trouble, since, progress, raisedAt, wellSince: null, checkedAt: now };
}
