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

type Found = RemoteEntry & Pick<Fields, 'Dt'>;

/** A write whose answer was lost may still be on its way for this long. */
const SETTLING = 3 * MINUTE;

/** Makes BigTime agree with one entry. It always looks first: ids there change, and answers get lost. */
export async function follow(link: Link, due: Due): Promise<void> {
  const { sql, bigTime, connection } = link;
  const { id, entry, content, marker } = due;
  const earlier = await findEarlier(bigTime, due);

  if (!earlier && due.inDoubtMs !== null && due.inDoubtMs < SETTLING) {
    await sql.query(
      `UPDATE billed_entry SET due_at = in_doubt_at + $2 * interval '1 ms' WHERE time_entry_id = $1`,
      [id, SETTLING],
    );
    return;
  }

  if (!entry || !content) return remove(link, due, earlier);

  if (!earlier && due.remoteId !== null) {
    throw new Vanished(
      'It was deleted in BigTime, or moved, or lost its marker. If it is still there, change it there and dismiss this. ' +
        'If not, retry this entry by itself, which sends it as a new one.',
    );
  }

  const code = projectCodeOf(connection, entry);
  const [{ technician }, { day }] = [entry, content];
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
  else if (!agrees(remote, fields)) {
    // Kept first: if this answer is lost too, its absence must not pass for its never having arrived.
    await sql.query(
      `UPDATE billed_entry SET sent = coalesce(sent, '{}') || $2, remote_id = $3, in_doubt_at = NULL WHERE time_entry_id = $1`,
      [id, toJson({ place: { ...place, day: remote.Dt } }), remote.SID],
    );
    await bigTime.save(fields, unlocked(remote, 'Have it reopened there, and retry.'));
  }

  await sql.query(
    `UPDATE billed_entry SET state = 'sent', sent = $2, remote_id = $3, sent_at = now(), in_doubt_at = NULL, last_error = NULL
     WHERE time_entry_id = $1`,
    [id, sent, remoteId],
  );
}

/** BigTime had the entry, and no longer shows it. Only a person can tell what became of it. */
export class Vanished extends Refused {}

async function remove({ sql, bigTime }: Link, { id, remoteId }: Due, earlier?: Found): Promise<void> {
  if (earlier) {
    // From here on, its absence means that it is gone: by our hand with the answer lost, or by a person's.
    await sql.query('UPDATE billed_entry SET remote_id = NULL WHERE time_entry_id = $1', [id]);
    await bigTime.remove(unlocked(earlier, 'Delete it there.'));
  } else if (remoteId !== null) {
    throw new Vanished(
      'BigTime no longer shows it on that day. If it was moved, delete it there. Then dismiss this.',
    );
  }
  await sql.query('DELETE FROM billed_entry WHERE time_entry_id = $1', [id]);
}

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

/** Where it was last sent, or else on its new day: the answer to moving it there may have been lost. */
async function findEarlier(bigTime: BigTime, { place, content, marker }: Due): Promise<Found | undefined> {
  if (!place) return undefined;
  const found = await find(bigTime, place, marker);
  if (found || !content || content.day === place.day) return found;
  return find(bigTime, { ...place, day: content.day }, marker);
}

async function find(
  bigTime: BigTime,
  { staffId, day }: NonNullable<Due['place']>,
  marker: string,
): Promise<Found | undefined> {
  // A summary may quote another entry's marker. An entry's own comes last.
  const markerOf = (note: string): string | undefined => note.match(/\[TP-\d+-\w+\]/g)?.at(-1);
  const found = (await bigTime.entriesOn(staffId, day)).find(({ Notes }) => markerOf(Notes ?? '') === marker);
  return found && { ...found, Dt: day };
}

const words = (note?: string | null): string => (note ?? '').replace(/\s+/g, ' ');

/** Allows for hours kept to two places, and for other line ends. */
const agrees = (remote: Found, fields: Fields): boolean =>
  remote.Dt === fields.Dt &&
  Math.abs(remote.Hours_IN - fields.Hours_IN) < 0.006 &&
  remote.NoCharge === fields.NoCharge &&
  words(remote.Notes) === words(fields.Notes);

/** An administrator's token could change submitted time, but that may be on an invoice already. */
function unlocked({ SID }: RemoteEntry, fix: string): number {
  if (SID > 0) throw new Refused(`It has been submitted in BigTime, which locks it. ${fix}`);
  return SID;
}
