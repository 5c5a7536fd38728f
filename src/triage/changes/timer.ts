import type { Change } from '../../desk/change.ts';
import type { Target, Technician } from '../../desk/records.ts';
import type { Case } from '../case.ts';
import { technicianBody } from '../content/body.ts';
import { timerHours } from '../indicators/hours.ts';
import type { Indicators } from '../indicators/read.ts';
import { settingsFor } from '../settings.ts';
import { fail, Stop } from '../verdict.ts';
import { planNote } from './note.ts';
import { planTimeEntry, timeEntryKind, whenSent } from './time-entry.ts';

const refuse = (explanation: string): never => {
  throw new Stop(fail('invalid-indicator', explanation, 'Send the time itself instead, such as #T=1.5.'));
};

/** `#T=start` is a note that starts a timer, and `#T=stop` the time entry. Both go by when the mail was sent. */
export async function planTimer(
  mail: Case,
  target: Target,
  technician: Technician,
  indicators: Indicators,
): Promise<Change> {
  const { desk, trail } = mail;
  if (!desk.timerOn) return refuse('Timers work only on the built-in desk.');
  settingsFor(mail, timeEntryKind(target));
  const sentAt = whenSent(mail);

  if (indicators.timer === 'start') {
    trail.note(`It starts ${technician.name}'s timer on ${target.number}, and pauses any other.`);
    const body = technicianBody(mail) || 'Started a timer.';
    const note = await planNote(mail, target, {
      author: technician.email,
      technician,
      status: indicators.status,
      body,
    });
    return { ...note, startsTimer: sentAt };
  }

  const timer =
    (await desk.timerOn(technician, target, sentAt)) ??
    refuse(`${technician.name} has no timer on ${target.number}.`);
  const hours = timerHours(timer.seconds);
  if (hours >= 24)
    refuse(
      `The timer on ${target.number} has run for 24 hours or more. Stop it in the console, with the true hours.`,
    );
  return planTimeEntry(mail, target, technician, { ...indicators, hours }, timer);
}
