import type { AutotaskConnection } from '../../../config/connections/autotask.ts';
import type { Choices, ContactField, Status } from '../../records.ts';
import { named } from './filter.ts';
import { closes, KINDS, NEW } from './kinds.ts';
import { activeValues, typeOf, type Lists } from './lists.ts';
import type { FieldInfo, UserDefinedFieldInfo } from './reference.ts';

const labels = (field: string, ...entities: FieldInfo[][]): string[] => [
  ...new Set(entities.flatMap((fields) => activeValues(named(fields, field))).map(({ label }) => label)),
];

function toContactField(field: UserDefinedFieldInfo): ContactField {
  const values = activeValues(field);
  const preset = values.find(({ value, isDefaultValue }) => isDefaultValue || value === field.defaultValue);
  return {
    name: field.name,
    type: field.isPickList ? 'list' : typeOf(field),
    required: field.isRequired,
    defaultValue: preset?.label ?? (field.defaultValue || null),
    values: values.map(({ label }) => label),
  };
}

export async function readChoices(lists: Lists, connection: AutotaskConnection): Promise<Choices> {
  const [tickets, tasks, projects, notes, workTypes, contactFields] = await Promise.all([
    lists.fields('Tickets'),
    lists.fields('Tasks'),
    lists.fields('Projects'),
    Promise.all(Object.values(KINDS).map((kind) => lists.fields(kind.notes))),
    lists.workTypes(),
    lists.userDefinedFields('Contacts'),
  ]);

  /** New comes first wherever the tenant has sorted it, since a ticket opens in the first. */
  const statuses = (fields: FieldInfo[]): Status[] =>
    activeValues(named(fields, 'status'))
      .sort((one, other) => Number(Number(other.value) === NEW) - Number(Number(one.value) === NEW))
      .map(({ value, label }) => ({ name: label, closes: closes(connection, Number(value), label) }));

  return {
    statuses: { ticket: statuses(tickets), task: statuses(tasks), project: statuses(projects) },
    priorities: labels('priority', tickets),
    queues: labels('queueID', tickets),
    sources: labels('source', tickets),
    subIssues: labels('subIssueType', tickets),
    noteTypes: labels('noteType', ...notes),
    workTypes: workTypes.filter(({ isActive }) => isActive).map(({ name }) => name),
    contactFields: contactFields.map(toContactField),
  };
}
