import type { AutotaskConnection } from '../../../config/connections/autotask.ts';
import { Stuck } from '../../../platform/journal.ts';
import type { Company, Field, Target } from '../../records.ts';
import type { Api } from '../api/api.ts';
import { Cache } from './cache.ts';
import type { Directory } from './directory.ts';
import { where } from './filter.ts';
import { closes, COMPLETE, KINDS } from './kinds.ts';

type Kind = Target['kind'];
type Id = number | null | undefined;

interface Row extends Partial<Record<(typeof KINDS)[Kind]['number' | 'title'], string>> {
  id: number;
  status: number;
  companyID: number;
  projectID: number;
  priority: Id;
  queueID: Id;
  subIssueType: Id;
  billingCodeID: Id;
  contactID: Id;
  configurationItemID: Id;
  assignedResourceID: Id;
}

/** A target is read afresh each time, as people are changing it. Only what it refers to is cached. */
export interface Targets {
  numbered(number: string): Promise<Target | null>;
  openTicketWith(company: Company, field: Field): Promise<Target | null>;
  toTarget(kind: Kind, record: object): Promise<Target>;
}

export function targetsOf(api: Api, directory: Directory, connection: AutotaskConnection): Targets {
  const { lists, companies, contacts, devices, technicians } = directory;
  const projectOwners = new Cache<number, number>(connection.cacheFor);

  const ownerOfProject = (id: number): Promise<number> =>
    projectOwners.get(id, async () => {
      const [project] = await api.all<Row>('Projects', [where('id', 'eq', id)], ['companyID']);
      if (!project)
        throw new Stuck(`Autotask does not show project ${id}. Let the API user view all projects.`);
      return project.companyID;
    });

  async function toTarget(kind: Kind, record: object): Promise<Target> {
    const row = record as Row;
    const { entity, number, title } = KINDS[kind];
    // A task's "priority" is its place in a list.
    const label = (field: 'priority' | 'queueID' | 'subIssueType') =>
      kind === 'ticket' ? lists.labelOf(entity, field, row[field]) : null;
    const status = await lists.labelOf(entity, 'status', row.status);
    const workTypes = row.billingCodeID ? await lists.workTypes() : [];

    return {
      kind,
      id: row.id,
      number: row[number] ?? '',
      title: row[title] ?? '',
      status,
      closed: closes(connection, row.status, status),
      priority: await label('priority'),
      queue: await label('queueID'),
      subIssue: await label('subIssueType'),
      workType: workTypes.find(({ id }) => id === row.billingCodeID)?.name ?? null,
      company: await companies.byId(kind === 'task' ? await ownerOfProject(row.projectID) : row.companyID),
      contact: row.contactID ? await contacts.addressOf(row.contactID) : null,
      device: row.configurationItemID ? await devices.nameOf(row.configurationItemID) : null,
      assignee: row.assignedResourceID ? await technicians.addressOf(row.assignedResourceID) : null,
    };
  }

  /** A task's number looks just like a ticket's, and a tenant's own pattern could be anything's. */
  function kindsOf(number: string): Kind[] {
    if (connection.numberPattern) return ['ticket', 'task', 'project'];
    return /^P/i.test(number) ? ['project'] : ['ticket', 'task'];
  }

  return {
    toTarget,

    async numbered(number) {
      for (const kind of kindsOf(number)) {
        const [row] = await api.all<Row>(KINDS[kind].entity, [
          where(KINDS[kind].number, 'eq', number.toUpperCase()),
        ]);
        if (row) return toTarget(kind, row);
      }
      return null;
    },

    async openTicketWith(company, field) {
      const condition = await lists.having('Tickets', field);
      if (!condition) return null;
      const filter = [condition, where('companyID', 'eq', company.id), where('status', 'noteq', COMPLETE)];
      for (const row of (await api.all<Row>('Tickets', filter)).sort((one, other) => other.id - one.id)) {
        const status = await lists.labelOf('Tickets', 'status', row.status);
        if (!closes(connection, row.status, status)) return toTarget('ticket', row);
      }
      return null;
    },
  };
}
