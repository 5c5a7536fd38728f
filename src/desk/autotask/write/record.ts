import { openJournal } from '../../../platform/journal.ts';
import type { Desk } from '../../desk.ts';
import type { QueryField } from '../../query/field.ts';
import { typedValues, type RecordWrite, type Values } from '../../record-write.ts';
import { NotSent } from '../api/errors.ts';
import type { FieldInfo } from '../read/reference.ts';
import { create, equals, fetchRecord, idsOf, notBefore, sameText, type Body } from './entities.ts';
import { checked, refuse, userDefined, type UserDefinedValue } from './values.ts';
import type { WriterOptions } from './writer.ts';

/** What tells a new record from the others, if its write got no answer. */
const MARKS = ['companyName', 'companyID', 'emailAddress', 'firstName', 'lastName', 'referenceTitle'];

export function autotaskRecords(options: WriterOptions): Pick<Desk, 'createRecord' | 'updateRecord'> {
  const { api, reference, database, connection } = options;
  const journal = openJournal(database, {
    neverHappened: (error) => error instanceof NotSent,
    settleMs: 3 * connection.timeout,
  });

  async function bodyOf(record: RecordWrite, defaults: Values = {}): Promise<Body> {
    const { entity } = record;
    const writable = (await reference.fields(entity)).filter(
      ({ name, isReadOnly, isRequired }) => name !== 'id' && (!isReadOnly || isRequired),
    );
    const values = { ...defaults, ...typedValues(record, writable.map(describe)) };
    // Contacts alone keep this flag as a number.
    if (entity === 'Contacts' && 'isActive' in values) values.isActive = Number(values.isActive);
    const userDefinedFields = await userDefined(reference, entity, record.fields);
    return checked(reference, entity, { ...values, userDefinedFields });
  }

  const pathOf = ({ entity }: RecordWrite, { companyID }: Body): string =>
    entity === 'Contacts'
      ? `Companies/${Number(companyID ?? refuse('A record of Contacts needs a value for companyID.'))}/Contacts`
      : entity;

  function forget(...records: Body[]): void {
    for (const { emailAddress } of records) {
      if (typeof emailAddress === 'string') reference.forgetContacts(emailAddress);
    }
  }

  return {
    async createRecord(record, { key }) {
      const body = await bodyOf(record, { isActive: true });
      const path = pathOf(record, body);
      const filter = MARKS.flatMap((name) => ((body[name] ?? null) === null ? [] : equals(name, body[name])));
      const id = await journal.once(`autotask ${key}`, 'record', {
        write: () => create(api, path, body),
        look: async (since) =>
          idsOf(await api.all(record.entity, [...filter, notBefore('createDate', since)], ['id'])),
        likeness: [record.entity, filter],
      });
      forget(body);
      return id;
    },

    async updateRecord(id, record, { key }) {
      const body = await bodyOf(record);
      const stored = await fetchRecord(api, record.entity, id);
      await journal.once(`autotask ${key}`, 'record', {
        write: () => api.send('PATCH', pathOf(record, stored), { ...body, id }).then(() => true),
        look: async () => (holds(await fetchRecord(api, record.entity, id), body) ? [true] : []),
      });
      forget(stored, body);
    },
  };
}

function describe({ name, dataType, isPickList, picklistValues }: FieldInfo): QueryField {
  const isWhole = /integer|long|short|byte/i.test(dataType);
  const choices = (picklistValues ?? [])
    .filter(({ isActive }) => isActive)
    .map(({ label, value }) => ({ label, value: isWhole ? Number(value) : value, code: value }));
  if (name === 'isActive' || /bool/i.test(dataType)) return { name, type: 'boolean' };
  if (/date/i.test(dataType)) return { name, type: 'time' };
  if (/double|decimal/i.test(dataType)) return { name, type: 'number' };
  return { name, type: isWhole ? 'integer' : 'text', ...(isPickList && { choices }) };
}

function holds(stored: Body, body: Body): boolean {
  const flat = ({ userDefinedFields, ...values }: Body): Body => {
    const fields = (userDefinedFields ?? []) as UserDefinedValue[];
    return { ...values, ...Object.fromEntries(fields.map(({ name, value }) => [`udf ${name}`, value])) };
  };
  const now = flat(stored);
  return Object.entries(flat(body)).every(([name, value]) =>
    typeof value === 'string' ? sameText(now[name], value) : (now[name] ?? null) === value,
  );
}
