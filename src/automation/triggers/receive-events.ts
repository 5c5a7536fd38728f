import type { EventSource } from '../../config/automation.ts';
import type { Tools } from '../action.ts';
import type { Automation } from '../definitions/automation.ts';
import { raise, workflowsOf } from './events.ts';
import { isOwnWrite } from './own-writes.ts';
import { autotask } from './vendors/autotask.ts';
import { connectwise } from './vendors/connectwise.ts';
import { halo } from './vendors/halo.ts';
import { readJson, type Delivery, type Vendor, type VendorEvent } from './vendors/vendor.ts';

function vendorOf(source: EventSource): Vendor {
  if (source.type === 'connectwise') return connectwise(source);
  return source.type === 'autotask' ? autotask(source) : halo(source);
}

/** Commits the runs that a delivery starts, and gives their number. Gives `null` if it is not authentic. */
export async function receiveEvents(
  tools: Tools & { automation: Automation },
  source: EventSource & { name: string },
  delivery: Delivery,
): Promise<number | null> {
  const vendor = vendorOf(source);
  if (!(await vendor.isAuthentic(delivery))) return null;
  const workflows = workflowsOf(tools.automation, source.name);
  let runs = 0;

  for (const event of vendor.eventsIn(readJson(delivery.body))) {
    const about = { source: source.name, type: event.type, record: event.record };
    if (event.type === 'webhook.deactivated') tools.log.warn(about, 'Autotask has switched the webhook off.');
    if (await isOurs(tools, source, event)) tools.log.info(about, 'The event is ignored for its author.');
    else runs += await tools.database.transaction((sql) => raise(sql, tools, workflows, event));
  }
  return runs;
}

async function isOurs(tools: Tools, source: EventSource, event: VendorEvent): Promise<boolean> {
  const ignored = [...source.ignoreAuthors, ...(source.type === 'connectwise' ? [source.member] : [])];
  if (event.authors.some((author) => ignored.includes(author.toLowerCase()))) return true;
  return source.type === 'autotask' && isOwnWrite(tools, event);
}
