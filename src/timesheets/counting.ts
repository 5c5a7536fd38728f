import type { Sql } from '../platform/sql.ts';

/** Starts or resumes the technician's timer on that target, and pauses any other that is running. */
export async function runTimer(
  sql: Sql,
  technicianId: number,
  targetId: number,
  at: Date,
  note = '',
): Promise<void> {
  await pauseTimers(sql, technicianId, at, targetId);
  await sql.query(
    `INSERT INTO timer (technician_id, target_id, running_since, note) VALUES ($1, $2, $3, $4)
     ON CONFLICT (technician_id, target_id) DO UPDATE
       SET running_since = coalesce(timer.running_since, $3), paused_at = NULL, note = coalesce(nullif($4, ''), timer.note)`,
    [technicianId, targetId, at, note],
  );
}

export async function pauseTimers(
  sql: Sql,
  technicianId: number,
  at: Date,
  exceptOn?: number,
): Promise<void> {
  await sql.query(
    `UPDATE timer SET seconds = ${secondsAt('$2')}, running_since = NULL, paused_at = $2
     WHERE technician_id = $1 AND running_since IS NOT NULL AND target_id IS DISTINCT FROM $3`,
    [technicianId, at, exceptOn],
  );
}

/** What a timer has counted by that time. */
export const secondsAt = (time: string): string =>
  `(seconds + greatest(0, extract(epoch FROM ${time}::timestamptz - running_since)))::int`;
