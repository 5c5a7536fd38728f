import type { Change, NewNote, NewTimeEntry } from '../../desk/change.ts';
import type { Target, Technician, TimerSpan } from '../../desk/records.ts';
import type { Case } from '../case.ts';
import { technicianBody } from '../content/body.ts';
import { timerHours } from '../indicators/hours.ts';
import type { Indicators } from '../indicators/read.ts';
import { localTime } from '../local-time.ts';
import { settingsFor } from '../settings.ts';
import { countBy, endOfNewSpan, runningSince, spanAt, unlogged } from '../timer-spans.ts';
import { fail, Stop } from '../verdict.ts';
import { planNote } from './note.ts';
import { planTimeEntry, timeEntryKind, whenSent } from './time-entry.ts';

interface Request {
  target: Target;
  technician: Technician;
  indicators: Indicators;
  sentAt: Date;
  spans: TimerSpan[];
}

const SEND_THE_TIME = 'Send the time itself instead, such as #T=1.5.';

function refuse(explanation: string, advice = SEND_THE_TIME): never {
  throw new Stop(fail('invalid-indicator', explanation, advice));
}

const clock = ({ config }: Case, time: Date): string => localTime(time, config.timezone);

/** `#T=start` is a note that starts a timer, and `#T=stop` the time entry. Both go by when the mail was sent. */
export async function planTimer(
  mail: Case,
  target: Target,
  technician: Technician,
  indicators: Indicators,
): Promise<Change> {
  const { desk } = mail;
  if (!desk.timerSpans) refuse('Timers work only on the built-in desk.');
  settingsFor(mail, timeEntryKind(target));
  const sentAt = whenSent(mail);
  const request = {
    target,
    technician,
    indicators,
    sentAt,
    spans: await desk.timerSpans(technician, sentAt),
  };
  return indicators.timer === 'start' ? planStart(mail, request) : planStop(mail, request);
}

async function planStart(mail: Case, request: Request): Promise<NewNote> {
  const { target, technician, indicators, sentAt, spans } = request;
  const current = spanAt(spans, sentAt);
  if (current?.stoppedAt) refuseAsLogged(mail, sentAt, current);

  if (current?.targetId === target.id) {
    mail.trail.warn(
      'timer-running',
      `The timer on ${target.number} was already running, since ${clock(mail, runningSince(spans, current))}, ` +
        'and counts from then. If that is wrong, discard it or correct its entry, under Time in the console.',
    );
  }
  const effect = effectOfStart(mail, request, current);
  mail.trail.note(effect);

  const body = technicianBody(mail) || 'Started a timer.';
  const draft = { author: technician.email, technician, status: indicators.status, body };
  return { ...(await planNote(mail, target, draft)), startsTimer: { at: sentAt, effect } };
}

function effectOfStart(mail: Case, { target, sentAt, spans }: Request, current?: TimerSpan): string {
  const until = endOfNewSpan(spans, target.id, sentAt);
  const minutes = Math.floor((countBy(spans, target.id, sentAt)?.seconds ?? 0) / 60);
  const from = clock(mail, current?.targetId === target.id ? runningSince(spans, current) : sentAt);
  return [
    until
      ? `The timer on ${target.number} counts from ${from} to ${clock(mail, until)}, since a later start, pause or stop arrived first.`
      : `The timer on ${target.number} is running, since ${from}.`,
    minutes > 0 && `It had counted ${Math.floor(minutes / 60)} h ${minutes % 60} min before this mail.`,
    current && current.targetId !== target.id && `This pauses the one on ${current.number}.`,
    'Send #T=stop to log it.',
  ]
    .filter(Boolean)
    .join(' ');
}

function planStop(mail: Case, request: Request): Promise<NewTimeEntry> {
  const { target, technician, indicators, sentAt, spans } = request;
  const count = countBy(spans, target.id, sentAt) ?? refuseStop(mail, request);
  const hours = timerHours(count.seconds);
  if (hours >= 24)
    refuse(
      `The timer on ${target.number} has run for 24 hours or more. Stop it in the console, with the true hours.`,
    );
  const note = unlogged(spans, target.id)[0]?.note ?? '';
  return planTimeEntry(mail, target, technician, { ...indicators, hours }, { ...count, at: sentAt, note });
}

function refuseStop(mail: Case, { target, technician, sentAt, spans }: Request): never {
  const logged = spans.findLast(
    ({ targetId, startedAt, stoppedAt }) => targetId === target.id && stoppedAt && startedAt <= sentAt,
  );
  if (logged) refuseAsLogged(mail, sentAt, logged);

  const [later] = unlogged(spans, target.id);
  refuse(
    later
      ? `It was sent at ${clock(mail, sentAt)}, before the timer on ${target.number} was started at ${clock(mail, later.startedAt)}. The timer is left as it was.`
      : `${technician.name} has no timer on ${target.number}.`,
    `${SEND_THE_TIME} Or, if its #T=start is still on the way, have this mail replayed after that.`,
  );
}

function refuseAsLogged(mail: Case, sentAt: Date, { number, startedAt, endedAt }: TimerSpan): never {
  refuse(
    `It was sent at ${clock(mail, sentAt)}, but the time from ${clock(mail, startedAt)} to ${clock(mail, endedAt ?? sentAt)} ` +
      `has been logged on ${number} already. No timer or entry has been changed.`,
    'Check that entry on the time sheet. Send any time that is missing as hours, such as #T=1.5.',
  );
}
