import type { Config } from '../config/config.ts';
import { NotFound, UserError } from '../platform/errors.ts';
import type { Session, Sql } from '../platform/sql.ts';
import { isApprover, mayApprove, mayEnterFor, NotAllowed, type Person } from './people.ts';
import { findSheet, holdTechnician, type Sheet, type SheetState } from './sheets.ts';

interface Move {
  from: SheetState[];
  to: SheetState;
  may: (config: Config, person: Person, sheet: Sheet) => boolean;
  needsReason?: true;
}

const asOwner: Move['may'] = (config, person, { technician }) => mayEnterFor(config, person, technician);
const asApprover: Move['may'] = (config, person, { technician }) => mayApprove(config, person, technician);

const MOVES = {
  submit: { from: ['draft', 'changes-requested', 'rejected'], to: 'submitted', may: asOwner },
  approve: { from: ['submitted'], to: 'approved', may: asApprover },
  'request-changes': { from: ['submitted'], to: 'changes-requested', may: asApprover, needsReason: true },
  reject: { from: ['submitted'], to: 'rejected', may: asApprover, needsReason: true },
  reopen: {
    from: ['submitted', 'approved'],
    to: 'draft',
    // A technician may take their sheet back until it is approved.
    may: (config, person, sheet) =>
      isApprover(config, person) || (sheet.state === 'submitted' && asOwner(config, person, sheet)),
  },
} satisfies Record<string, Move>;

export type SheetAction = keyof typeof MOVES;

export const SHEET_ACTIONS = Object.keys(MOVES) as SheetAction[];

/** What this person could do with the sheet now. */
export const actionsFor = (config: Config, person: Person, sheet: Sheet): SheetAction[] =>
  SHEET_ACTIONS.filter((action) => {
    const { from, may }: Move = MOVES[action];
    return from.includes(sheet.state) && may(config, person, sheet);
  });

export function moveSheet(
  { database, config }: { database: Session; config: Config },
  person: Person,
  { id, action, reason }: { id: number; action: SheetAction; reason?: string },
): Promise<Sheet> {
  const { from, to, may, needsReason }: Move = MOVES[action];
  return database.transaction(async (sql) => {
    const seen = await findSheet(sql, id);
    if (!seen) throw new NotFound(`There is no time sheet ${id}.`);
    await holdTechnician(sql, seen.technician.id);
    const sheet = (await findSheet(sql, id)) as Sheet;

    if (!from.includes(sheet.state))
      throw new UserError(
        `The sheet is ${sheet.state}, and "${action}" needs one that is ${from.join(' or ')}.`,
      );
    if (!may(config, person, sheet)) {
      const why =
        isApprover(config, person) && may === asApprover
          ? ' It takes a named approver other than its owner, or timesheets.selfApproval.'
          : '';
      throw new NotAllowed(`${person.name} may not ${action} ${sheet.technician.name}'s time sheet.${why}`);
    }
    if (needsReason && !reason?.trim()) throw new UserError('Say why, so that they know what to change.');

    await sql.query(
      `WITH moved AS (UPDATE time_sheet SET state = $2 WHERE id = $1)
       INSERT INTO sheet_event (sheet_id, action, actor, reason) VALUES ($1, $3, $4, $5)`,
      [id, to, action, person.email ?? person.name, reason?.trim() || null],
    );
    return { ...sheet, state: to };
  });
}

export interface SheetEvent {
  action: SheetAction;
  actor: string;
  reason: string | null;
  at: Date;
}

export const eventsOf = (sql: Sql, sheetId: number): Promise<SheetEvent[]> =>
  sql.query('SELECT action, actor, reason, at FROM sheet_event WHERE sheet_id = $1 ORDER BY id', [sheetId]);
