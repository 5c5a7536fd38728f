import { z } from 'zod';
import { day } from './day.ts';
import { duration, label, mailAddress } from './values.ts';

const periodSetting = z
  .strictObject({
    unit: z.enum(['day', 'week', 'month', 'year']),
    every: z.int().min(1).max(366).default(1),
    /** Of the week (1 is Monday), or of the month. */
    startDay: z.int().min(1).max(31).default(1),
    /** Of the month, where 0 and 31 are its last. Left out, a period lasts until the next. */
    endDay: z.int().min(0).max(31).optional(),
    startMonth: z.int().min(1).max(12).default(1),
    /** The first and last days that it is in effect. */
    from: day.default('2001-01-01'),
    to: day.optional(),
    active: z.boolean().default(true),
  })
  .refine(({ unit, startDay }) => unit !== 'week' || startDay <= 7, {
    path: ['startDay'],
    error: 'Expected 1 (Monday) to 7',
  })
  .refine(({ unit, endDay }) => endDay === undefined || unit === 'month', {
    path: ['endDay'],
    error: 'Only months have an endDay',
  })
  .refine(({ from, to }) => to === undefined || from <= to, { path: ['to'], error: 'This is before "from"' });

export const periodSettings = z.array(periodSetting).max(50);

export type PeriodSetting = z.output<typeof periodSetting>;

export const timesheetsSchema = z.strictObject({
  /** Left out, they can be set in the console. With none, periods are weeks. */
  periods: periodSettings.optional(),
  /** The addresses of those who approve, beside admins. */
  approvers: z.array(mailAddress).default([]),
  selfApproval: z.boolean().default(false),
  /** Who may enter time for someone else. */
  proxyEntry: z.enum(['nobody', 'approvers', 'approvers-and-admins']).default('approvers-and-admins'),
  /** For every way in. A mailbox's own setting goes first. */
  roundUpTo: duration.optional(),
  allowOnCompleted: z.boolean().default(true),
  /** What general time, which is on no ticket or task, can be for. */
  activities: z.array(label).min(1).default(['Meeting', 'Training', 'Travel', 'Administration', 'Time off']),
});
