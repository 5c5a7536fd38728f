import { fromNameOf } from '../notify/brand.ts';
import { Courier } from '../notify/courier.ts';
import { openTransport } from '../notify/open-transport.ts';
import { moveToFront } from '../notify/outbox.ts';
import { ALARM_NOTICE } from './announce.ts';
import type { Needs } from './needs.ts';

/** Sends a round of the outbox if an alarm is due, since it may say that the workers or the queue are gone. */
export async function carryAlarms({ config, database, log }: Needs, stopping: AbortSignal): Promise<void> {
  // A failed try has put the alarm at the back of the line.
  if (!config.notices || !(await moveToFront(database, ALARM_NOTICE, 'due'))) return;

  const { via, perMinute } = config.notices;
  const connection = config.connections[via];
  const transport = await openTransport(connection);
  try {
    const settings = { transport, perMinute: connection?.type === 'folder' ? null : perMinute };
    await new Courier(database, settings, log).round(stopping, fromNameOf(config));
  } finally {
    transport.close();
  }
}
