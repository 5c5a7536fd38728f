import type { TimerSpan } from '../desk/records.ts';

// Mail arrives late and is replayed, so a start or stop takes its place among a technician's spans by
// its own time. The spans are given oldest first, and no two overlap.

export const spanAt = (spans: TimerSpan[], at: Date): TimerSpan | undefined =>
  spans.find(({ startedAt, endedAt }) => startedAt <= at && (endedAt === null || at < endedAt));

/** The spans of the timer on that target, which no entry has been made of yet. */
export const unlogged = (spans: TimerSpan[], targetId: number): TimerSpan[] =>
  spans.filter((span) => span.targetId === targetId && span.stoppedAt === null);

export interface Count {
  seconds: number;
  /** The time asked for, or the timer's pause before that. */
  endedAt: Date;
}

/** What the timer on that target had counted by then, or `null` if it had not been started. */
export function countBy(spans: TimerSpan[], targetId: number, at: Date): Count | null {
  const begun = unlogged(spans, targetId).filter(({ startedAt }) => startedAt <= at);
  const endOf = ({ endedAt }: TimerSpan): Date => (endedAt && endedAt < at ? endedAt : at);
  const ms = begun.reduce((sum, span) => sum + endOf(span).getTime() - span.startedAt.getTime(), 0);
  const last = begun.at(-1);
  return last ? { seconds: Math.round(ms / 1000), endedAt: endOf(last) } : null;
}

/** When a span that starts then must end, for what is known to have come after it. `null` if it runs on. */
export function endOfNewSpan(spans: TimerSpan[], targetId: number, at: Date): Date | null {
  const current = spanAt(spans, at);
  if (current?.targetId === targetId) return current.endedAt;
  const marks = spans.flatMap((span) => [span.startedAt, span.targetId === targetId ? span.stoppedAt : null]);
  const later = marks.flatMap((mark) => (mark && mark > at ? mark.getTime() : []));
  return later.length > 0 ? new Date(Math.min(...later)) : null;
}

/** Since when the timer has run without a break, by the time of this span. */
export function runningSince(spans: TimerSpan[], { targetId, startedAt }: TimerSpan): Date {
  return unlogged(spans, targetId).reduceRight(
    (since, span) => (span.endedAt?.getTime() === since.getTime() ? span.startedAt : since),
    startedAt,
  );
}
