import type { BigTimeConnection } from '../../config/connections/bigtime.ts';
import { Refused } from '../../platform/errors.ts';
import { toJson, type Sql } from '../../platform/sql.ts';
import { MINUTE } from '../../platform/time.ts';
import { TurnedAway, type BigTime, type Fields, type RemoteEntry } from './api.ts';
import type { Due } from './due.ts';
import { noteOf, projectCodeOf } from './fields.ts';

export interface Link {
  sql: Sql;
  connection: BigTimeConnection;
  bigTime: BigTime;
  staffIdOf: (address: string) => Promise<number | undefined>;
}

/** A write whose answer was lost may still be on its way for this long. */
const SETTLING = 3 * MINUTE;

/** Makes BigTime agree with one entry. It always looks first: ids there change, and answers get lost. */
export async function follow(link: Link, due: Due): Promise<void> {
  const { sql, bigTime, connection } = link;
  const { id, entry, content, marker } = due;
  const earlier = due.place && (await find(bigTime, due.place, marker));

  if (!earlier && due.inDoubtMs !== null && due.inDoubtMs < SETTLING) {
    await sql.query(
      `UPDATE billed_entry SET due_at = in_doubt_at + $2 * interval '1 ms' WHERE time_entry_id = $1`,
      [id, SETTLING],
    );
    return;
  }

  if (!entry || !content) {
    if (earlier) await bigTime.remove(unlocked(earlier, 'Delete it there.'));
    await sql.query('DELETE FROM billed_entry WHERE time_entry_id = $1', [id]);
    return;
  }

  if (!earlier && due.remoteId !== null) {
    throw new Vanished(
      'It was deleted in BigTime, or moved, or lost its marker. A retry sends it as a new entry.',
    );
  }

  const code = projectCodeOf(connection, entry);
  const { technician, day } = entry;
  const staffId = earlier?.StaffSID ?? (await link.staffIdOf(technician));
  if (staffId === undefined) throw new Refused(`Nobody on BigTime's staff has the address ${technician}.`);
  const place = { staffId, technician, day };
  const remote = due.place?.staffId === staffId ? earlier : await find(bigTime, place, marker);
  const fields: Fields = {
    StaffSID: staffId,
    ProjectLinkValue: code,
    Dt: day,
    Hours_IN: content.hours,
    Notes: noteOf(entry, content, marker),
    NoCharge: !content.billable,
  };

  const sent = toJson({ place, content });
  let remoteId = remote?.SID;
  if (!remote) remoteId = await create(link, id, sent, fields);
  else if (!agrees(remote, fields))
    await bigTime.save(fields, unlocked(remote, 'Have it reopened there, and retry.'));

  await sql.query(
    `UPDATE billed_entry SET state = 'sent', sent = $2, remote_id = $3, sent_at = now(), in_doubt_at = NULL, last_error = NULL
     WHERE time_entry_id = $1`,
    [id, sent, remoteId],
  );
}

/** BigTime had the entry, and no longer shows it. Only a person can tell whether to send it again. */
export class Vanished extends Refused {}

async function create({ sql, bigTime }: Link, id: number, sent: string, fields: Fields): Promise<number> {
  await sql.query('UPDATE billed_entry SET sent = $2, in_doubt_at = now() WHERE time_entry_id = $1', [
    id,
    sent,
  ]);
  try {
    return await bigTime.save(fields);
  } catch (error) {
    if (error instanceof Refused || error instanceof TurnedAway)
      await sql.query('UPDATE billed_entry SET in_doubt_at = NULL WHERE time_entry_id = $1', [id]);
    throw error;
  }
}

async function find(
  bigTime: BigTime,
  { staffId, day }: NonNullable<Due['place']>,
  marker: string,
): Promise<RemoteEntry | undefined> {
  // A summary may quote another entry's marker. An entry's own comes last.
  const markerOf = (note: string): string | undefined => note.match(/\[TP-\d+-\w+\]/g)?.at(-1);
  return (await bigTime.entriesOn(staffId, day)).find(({ Notes }) => markerOf(Notes ?? '') === marker);
}

const words = (note?: string | null): string => (note ?? '').replace(/\s+/g, ' ');

/** Allows for hours kept to two places, and for other line ends. */
const agrees = (remote: RemoteEntry, fields: Fields): boolean =>
  Math.abs(remote.Hours_IN - fields.Hours_IN) < 0.006 &&
  remote.NoCharge === fields.NoCharge &&
  words(remote.Notes) === words(fields.Notes);

/** An administrator's token could change submitted time, but that may be on an invoice already. */
function unlocked({ SID }: RemoteEntry, fix: string): number {
  if (SID > 0) throw new Refused(`It has been submitted in BigTime, which locks it. ${fix}`);
  return SID;
}
