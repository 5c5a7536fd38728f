import { z } from 'zod';
import { SHEET_ACTIONS } from '../../../timesheets/approval.ts';
import { BILLING_STATES } from '../../../timesheets/bigtime/status.ts';
import { SHEET_STATES } from '../../../timesheets/sheets.ts';

export const id = z.coerce.number().int().min(1).max(999_999_999);

export const Saved = z.object({ id: z.int() });

const totals = { hours: z.number(), billableHours: z.number() };

export const Sheet = z.object({
  id: z.int(),
  technician: z.object({ id: z.int(), name: z.string(), email: z.string() }),
  first: z.iso.date(),
  last: z.iso.date(),
  state: z.enum(SHEET_STATES),
  ...totals,
});

const Entry = z.object({
  id: z.int(),
  day: z.iso.date(),
  startedAt: z.iso.datetime(),
  endedAt: z.iso.datetime(),
  hours: z.number(),
  role: z.string(),
  billable: z.boolean(),
  summary: z.string(),
  activity: z.string().nullable().describe('For general time, which has no target.'),
  enteredBy: z.string().nullable().describe('Who entered it, if it was not the technician.'),
  target: z.object({ number: z.string(), title: z.string(), company: z.string() }).nullable(),
  billing: z
    .object({ state: z.enum(BILLING_STATES), error: z.string().nullable() })
    .nullable()
    .describe('How it stands with BigTime, if it has been due there.'),
});

export const BillingFailure = z.object({
  id: z.int().describe("The entry's."),
  sheetId: z.int().nullable().describe('It is null if the entry was deleted here.'),
  technician: z.string(),
  day: z.iso.date(),
  marker: z.string().describe("What to search for in BigTime's notes."),
  vanished: z.boolean().describe('BigTime had it, and no longer shows it on that day.'),
  dismissible: z.boolean(),
  error: z.string(),
});

export const SheetDetail = Sheet.extend({
  days: z.array(
    z.object({ day: z.iso.date(), ...totals, overfull: z.boolean().describe('It has over 24 hours.') }),
  ),
  entries: z.array(Entry),
  events: z.array(
    z.object({
      action: z.enum(SHEET_ACTIONS),
      actor: z.string(),
      reason: z.string().nullable(),
      at: z.iso.datetime(),
    }),
  ),
});

export const Timers = z.object({
  items: z.array(
    z.object({
      id: z.int(),
      number: z.string(),
      title: z.string(),
      note: z.string(),
      running: z.boolean(),
      seconds: z.number(),
    }),
  ),
});
