import type { Desk } from '../desk.ts';
import { bind } from '../query/bind.ts';
import { entityNamed } from '../query/entities.ts';
import type { Comparison, QueryField } from '../query/field.ts';
import { refuse } from '../query/mistake.ts';
import { pageOf } from '../query/page.ts';
import { isGroup, type Clause, type Condition, type Value } from '../query/query.ts';
import { renderFilter } from '../query/render-filter.ts';
import type { Api } from './api/api.ts';
import { named } from './read/filter.ts';
import type { FieldInfo, Reference, UserDefinedFieldInfo } from './read/reference.ts';

interface TenantField extends QueryField {
  info: FieldInfo | UserDefinedFieldInfo;
  udf: boolean;
  storedAs: QueryField['type'];
}

type Row = Record<string, Value | null> & { userDefinedFields?: { name: string; value: Value | null }[] };

const TYPES: [RegExp, QueryField['type']][] = [
  [/date/i, 'time'],
  [/bool/i, 'boolean'],
  [/integer|long|short|byte/i, 'integer'],
  [/double|decimal|num|float/i, 'number'],
];

const NOTHING: Condition = { op: 'lt', field: 'id', values: [0] };

function describe(info: FieldInfo | UserDefinedFieldInfo, udf: boolean): TenantField {
  const { type, dataType } = info as UserDefinedFieldInfo;
  const storedAs = TYPES.find(([pattern]) => pattern.test(type ?? dataType ?? ''))?.[1] ?? 'text';
  const choices = (info.picklistValues ?? []).map(({ label, value }) => ({
    label,
    value: storedAs === 'integer' ? Number(value) : value,
    code: `${value}`,
  }));
  // Contacts alone keep this flag as a number.
  const isFlag = !udf && info.name === 'isActive';
  return {
    name: info.name,
    type: isFlag ? 'boolean' : storedAs,
    ...(info.isPickList && { choices }),
    info,
    udf,
    storedAs,
  };
}

function translate(clause: Clause<Comparison<TenantField>>): Clause {
  if (isGroup(clause)) return { op: clause.op, items: clause.items.map(translate) };
  const { name: field, udf, info, storedAs } = clause.field;
  if (info.isQueryable === false) refuse(`Autotask cannot filter by ${field}.`);
  const { op } = clause;
  const values = storedAs === 'integer' ? clause.values.map(Number) : clause.values;
  if (op === 'in' && values.length === 0) return NOTHING;

  const condition = { op, field, udf, values };
  if ((op !== 'noteq' && op !== 'notIn') || info.isRequired || field === 'id') return condition;
  // Autotask does not document whether an empty field differs from a value, so it is said outright.
  return { op: 'or', items: [condition, { op: 'notExist', field, udf, values: [] }] };
}

export const autotaskQuery =
  (api: Api, reference: Reference): Desk['query'] =>
  async (query, page) => {
    const entity = entityNamed(query.entity);
    const fields = (await reference.fields(entity)).map((info) => describe(info, false));
    const userDefinedFields = async () =>
      (await reference.userDefinedFields(entity)).map((info) => describe(info, true));
    const bound = await bind(query, page, { entity, fields, userDefinedFields });
    const { filter, columns, withUserDefined, size } = bound;

    const { items, nextUrl } = await api.page<Row>(
      entity,
      renderFilter({
        entity,
        filter: filter.map(translate),
        // Naming any field leaves out the user-defined ones.
        ...(!withUserDefined && { includeFields: columns.map(({ name }) => name) }),
        maxRecords: size,
      }),
    );

    const udfs = withUserDefined && items.length > 0 ? await userDefinedFields() : [];
    const found = items.map((row) => ({
      values: columns.map(({ name }) => row[name]),
      userDefined: (row.userDefinedFields ?? []).map(({ name, value }): [QueryField, Value | null] => [
        named(udfs, name) ?? { name, type: 'text' },
        value,
      ]),
    }));
    return pageOf(bound, found, nextUrl !== null);
  };
