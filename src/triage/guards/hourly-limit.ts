import { hold, pass } from '../verdict.ts';
import type { Guard } from './guard.ts';

export const hourlyLimit: Guard = async ({ config, history, receivedAt, resumedAt, trail }) => {
  const limit = config.limits.messagesPerHour;

  if (limit !== null && !resumedAt) {
    // Mail that is held already keeps its place in the line.
    const { admitted, held, conversationHeld } = await history.load(limit);
    if (admitted + held >= limit || conversationHeld) {
      const verdict = hold(
        'rate-limit',
        `The mailbox has had more than ${limit} mails in an hour.`,
        'It will go on by itself, in order, as the hour allows. There is no need to send it again.',
      );
      return { ...verdict, startsRun: held === 0 };
    }
  }

  trail.memo.admittedAt = resumedAt ?? receivedAt;
  return pass;
};
