import type { Action } from '../../action.ts';
import { addNote } from './add-note.ts';
import { alert } from './alert.ts';
import { createTicket } from './create-ticket.ts';
import { logTime } from './log-time.ts';
import { query } from './query.ts';
import { createRecord, updateRecord } from './records.ts';
import { resolveTicket } from './resolve-ticket.ts';
import { updateTicket } from './update-ticket.ts';

export const DESK_ACTIONS: Action[] = [
  createTicket,
  addNote,
  logTime,
  updateTicket,
  resolveTicket,
  alert,
  query,
  createRecord,
  updateRecord,
];
