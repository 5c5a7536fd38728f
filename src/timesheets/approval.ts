import type { Config } from '../config/config.ts';
import { addOwnMail } from '../notify/own-mail.ts';
import type { Templates } from '../notify/templates.ts';
import { NotFound, UserError } from '../platform/errors.ts';
import type { Session, Sql } from '../platform/sql.ts';
import { isApprover, mayApprove, mayEnterFor, NotAllowed, type Person } from './people.ts';
import { findSheet, holdTechnician, type Sheet, type SheetState } from './sheets.ts';

interface Move {
  from: SheetState[];
  to: SheetState;
  may: (config: Config, person: Person, sheet: Sheet) => boolean;
  /** For a step that sends the sheet back: how the technician's mail puts it. It needs a reason. */
  returnsAs?: string;
}

const asOwner: Move['may'] = (config, person, { technician }) => mayEnterFor(config, person, technician);
const asApprover: Move['may'] = (config, person, { technician }) => mayApprove(config, person, technician);

const MOVES = {
  submit: { from: ['draft', 'changes-requested', 'rejected'], to: 'submitted', may: asOwner },
  approve: { from: ['submitted'], to: 'approved', may: asApprover },
  'request-changes': {
    from: ['submitted'],
    to: 'changes-requested',
    may: asApprover,
    returnsAs: 'changes requested',
  },
  reject: { from: ['submitted'], to: 'rejected', may: asApprover, returnsAs: 'rejected' },
  reopen: {
    from: ['submitted', 'approved'],
    to: 'draft',
    // A technician may take their sheet back until it is approved. Undoing an approval takes what giving one does.
    may: (config, person, sheet) =>
      sheet.state === 'approved'
        ? asApprover(config, person, sheet)
        : isApprover(config, person) || asOwner(config, person, sheet),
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
  { database, config, templates }: { database: Session; config: Config; templates: Templates },
  person: Person,
  { id, action, reason }: { id: number; action: SheetAction; reason?: string },
): Promise<Sheet> {
  const { from, to, may, returnsAs }: Move = MOVES[action];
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
        isApprover(config, person) && may !== asOwner
          ? ' It takes a named approver other than its owner, or timesheets.selfApproval.'
          : '';
      throw new NotAllowed(`You may not ${action} ${sheet.technician.name}'s time sheet.${why}`);
    }
    if (returnsAs && !reason?.trim()) throw new UserError('Say why, so that they know what to change.');

    const actor = person.email ?? person.name;
    await sql.query(
      `WITH moved AS (UPDATE time_sheet SET state = $2 WHERE id = $1)
       INSERT INTO sheet_event (sheet_id, action, actor, reason) VALUES ($1, $3, $4, $5)`,
      [id, to, action, actor, reason?.trim() || null],
    );
    if (returnsAs) {
      const values = {
        title: `${sheet.first} to ${sheet.last}`,
        status: returnsAs,
        sender: actor,
        text: reason?.trim(),
      };
      const mail = { kind: 'sheet', template: 'sheet-returned', to: [sheet.technician.email], values };
      await addOwnMail(sql, { config, templates }, mail);
    }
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
