import { filterOperator, OPERATORS } from './operators.ts';
import { isGroup, type Clause, type Query } from './query.ts';
import { restField } from './soap-names.ts';

export interface FilterBody {
  filter: object[];
  IncludeFields?: string[];
  MaxRecords?: number;
}

function render(clause: Clause): object {
  if (isGroup(clause)) return { op: clause.op, items: clause.items.map(render) };
  const { op, field, udf, values } = clause;
  const { takes } = OPERATORS[op];
  return {
    op: filterOperator(op),
    field: udf ? field : restField(field),
    // Autotask wants this key straight after the field.
    ...(udf && { udf }),
    ...(takes !== 'nothing' && { value: takes === 'list' ? values : values[0] }),
  };
}

/** The body of a REST query. Autotask refuses one with no condition. */
export const renderFilter = ({ filter, includeFields, maxRecords }: Query): FilterBody => ({
  filter: filter.length > 0 ? filter.map(render) : [{ op: 'exist', field: 'id' }],
  ...(includeFields && { IncludeFields: includeFields.map(restField) }),
  ...(maxRecords && { MaxRecords: maxRecords }),
});
