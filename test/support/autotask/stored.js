import { API_USER_ID, readTime } from './tenant.js';

const EVERYONE = 1;
const KINDS = ['Ticket', 'Task', 'Project'];

/** What the stand-in holds, in the shapes that `../stored.js` gives for the built-in desk. */
export function storedInAutotask({ tenant }) {
  const fieldOf = (entity, id, field) => tenant.get(entity, id)?.[field] ?? null;
  const technician = (id) => (id === API_USER_ID ? null : fieldOf('Resources', id, 'email'));
  const labelOf = (values, id) => values.find(({ value }) => value === String(id))?.label ?? null;
  const numbered = (kind, number) =>
    tenant.all(`${kind}s`).find((record) => record[`${kind.toLowerCase()}Number`] === number);

  /** `entityOf` names the children's entity for a kind of target. */
  function children(number, entityOf) {
    const kind = KINDS.find((each) => numbered(each, number));
    const { id } = numbered(kind, number);
    return tenant.all(entityOf(kind)).filter((child) => child[`${kind.toLowerCase()}ID`] === id);
  }

  function fieldsOf(entity, { udfs }) {
    const set = tenant.udfs(entity).filter(({ name }) => udfs[name]);
    const shown = ({ type, isPickList, picklistValues }, value) => {
      if (isPickList) return labelOf(picklistValues, value);
      return type === 'datetime' ? value.slice(0, 10) : value;
    };
    return Object.fromEntries(set.map((udf) => [udf.name, shown(udf, udfs[udf.name])]));
  }

  return {
    async ticket(number) {
      const ticket = numbered('Ticket', number);
      return {
        title: ticket.title,
        description: ticket.description,
        resolution: ticket.resolution,
        source: labelOf(tenant.picklist('Tickets', 'source'), ticket.source),
        workType: fieldOf('BillingCodes', ticket.billingCodeID, 'name'),
        fields: fieldsOf('Tickets', ticket),
        dueAt: readTime(ticket.dueDateTime),
        incidentOf: fieldOf('Tickets', ticket.problemTicketId, 'ticketNumber'),
      };
    },

    notes: async (number) =>
      children(number, (kind) => `${kind}Notes`).map((note) => ({
        title: note.title,
        text: note.description,
        internal: note.publish !== EVERYONE,
        technician: technician(note.creatorResourceID),
        contact: fieldOf('Contacts', note.createdByContactID, 'emailAddress'),
      })),

    timeEntries: async (number) =>
      children(number, () => 'TimeEntries').map((entry) => ({
        technician: technician(entry.resourceID),
        role: fieldOf('Roles', entry.roleID, 'name'),
        workType: fieldOf('BillingCodes', entry.billingCodeID, 'name'),
        hours: entry.hoursWorked,
        startedAt: readTime(entry.startDateTime),
        endedAt: readTime(entry.endDateTime),
        // Customers see the summary, so internal text belongs in the internal notes.
        text: entry.internalNotes || entry.summaryNotes,
        internal: Boolean(entry.internalNotes),
      })),

    contacts: async (email) =>
      tenant
        .all('Contacts')
        .filter(({ emailAddress }) => emailAddress === email)
        .map((contact) => ({
          name: `${contact.firstName} ${contact.lastName}`,
          fields: fieldsOf('Contacts', contact),
        })),

    files: async (number) =>
      children(number, (kind) => `${kind}Attachments`).map((file) => ({
        name: file.fullPath,
        internal: file.publish !== EVERYONE,
        content: Buffer.from(file.data, 'base64'),
      })),
  };
}
