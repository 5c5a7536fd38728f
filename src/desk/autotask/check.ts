import type { AutotaskConnection } from '../../config/connections/autotask.ts';
import { messageOf } from '../../platform/errors.ts';
import { fault, fine, type Finding } from '../../platform/finding.ts';
import { nearest } from '../../platform/nearest.ts';
import type { DeskReader } from '../desk.ts';
import { callsAllowed, isNearlySpent } from './api/budget.ts';
import type { Client } from './api/client.ts';
import { LoginRefused, Rejected } from './api/errors.ts';
import { LOGIN_FIX } from './api/gate.ts';
import { folded } from './read/filter.ts';

type Right = 'view' | 'add' | 'edit';

/** Each entity that is used, with what is done to it besides viewing. */
const NEEDS: Record<string, Right[]> = {
  Companies: [],
  Contacts: ['add'],
  Resources: [],
  Roles: [],
  ResourceRoles: [],
  ResourceServiceDeskRoles: [],
  BillingCodes: [],
  ConfigurationItems: [],
  Tickets: ['add', 'edit'],
  TicketNotes: ['add'],
  Tasks: ['edit'],
  TaskNotes: ['add'],
  Projects: [],
  ProjectNotes: ['add'],
  TimeEntries: ['add'],
  TicketAttachments: ['add'],
};

interface EntityInformation {
  info?: { userAccessForCreate?: string; userAccessForUpdate?: string };
}

export async function checkAutotask(
  client: Client,
  reader: DeskReader,
  connection: AutotaskConnection,
): Promise<Finding[]> {
  let meter;
  try {
    meter = await client.signIn();
  } catch (error) {
    return [loginFault(error)];
  }

  const login = fine(`${connection.user} signs in at ${(await client.zone()).api.host}`);
  const usage = `The tenant has used ${meter.used} of its ${meter.allowance} calls an hour`;
  if (isNearlySpent(meter)) {
    return [
      login,
      fault(usage, 'Slow down the tool that makes most of them. Mail waits until usage is under 90%.'),
    ];
  }
  const findings = [login, fine(`${usage}; Ticketpost keeps to ${callsAllowed(meter, connection.share)}`)];
  const denied = await checkRights(client);
  if (denied.length > 0) return [...findings, ...denied];
  const rights = fine('The API user has every permission that is needed');
  return [...findings, rights, ...(await checkCompleteStatuses(reader, connection))];
}

function loginFault(error: unknown): Finding {
  if (error instanceof LoginRefused) return fault(messageOf(error.cause ?? error), LOGIN_FIX);
  return fault(
    messageOf(error),
    "Check the connection's user and zoneUrl, and that this machine can reach Autotask.",
  );
}

async function checkRights(client: Client): Promise<Finding[]> {
  const faults: Finding[] = [];
  for (const [entity, writes] of Object.entries(NEEDS)) {
    const rights = (await missingRights(client, entity, writes)).join(' or ');
    const fix = `In Autotask, under Admin > Security Levels, allow that in the API user's level.`;
    if (rights) faults.push(fault(`The API user may not ${rights} ${entity}`, fix));
  }
  return faults;
}

/** Viewing is tried. For writing there is only Autotask's word, since a check changes nothing. */
async function missingRights(client: Client, entity: string, writes: Right[]): Promise<Right[]> {
  try {
    await client.page(entity, { filter: [], IncludeFields: ['id'], MaxRecords: 1 });
    if (writes.length === 0) return [];
    const { info } = await client.get<EntityInformation>(`${entity}/entityInformation`);
    return writes.filter(
      (right) => info?.[right === 'add' ? 'userAccessForCreate' : 'userAccessForUpdate'] === 'None',
    );
  } catch (error) {
    if (!(error instanceof Rejected)) throw error;
    // Some entities refuse a query as wide as this one, which shows that they may be asked.
    return error.kind === 'invalid' ? [] : ['view'];
  }
}

async function checkCompleteStatuses(reader: DeskReader, connection: AutotaskConnection): Promise<Finding[]> {
  const statuses = Object.values((await reader.choices()).statuses).flat();
  const names = [...new Set(statuses.map(({ name }) => name))];
  return connection.completeStatuses
    .filter((wanted) => !names.some((name) => folded(name) === folded(wanted)))
    .map((wanted) => {
      const near = nearest(wanted, names);
      const offer = near ? `Did you mean "${near}"?` : `It has: ${names.join(', ')}.`;
      return fault(
        `Autotask has no status "${wanted}"`,
        `${offer} Change the connection's completeStatuses.`,
      );
    });
}
