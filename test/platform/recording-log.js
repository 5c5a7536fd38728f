import { pino } from 'pino';

/** A log that keeps what it is told. `lines(level)` gives the messages at that level. */
export function recordingLog() {
  const entries = [];
  const log = pino(
    { formatters: { level: (level) => ({ level }) } },
    { write: (line) => entries.push(JSON.parse(line)) },
  );
  return {
    log,
    lines: (level) => entries.filter((entry) => entry.level === level).map((entry) => entry.msg),
  };
}
