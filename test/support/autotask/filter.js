import { invalid } from './answers.js';
import { named } from './entities.js';
import { readTime } from './tenant.js';

const MOST_ORS = 500;

const present = (test) => (have, want) => have !== null && test(have, want);

const OPERATORS = {
  eq: (have, want) => have === want,
  noteq: (have, want) => have !== want,
  gt: present((have, want) => have > want),
  gte: present((have, want) => have >= want),
  lt: present((have, want) => have < want),
  lte: present((have, want) => have <= want),
  beginswith: present((have, want) => String(have).startsWith(want)),
  endswith: present((have, want) => String(have).endsWith(want)),
  contains: present((have, want) => String(have).includes(want)),
  exist: (have) => have !== null && have !== '',
  notexist: (have) => have === null || have === '',
  in: (have, want) => want.includes(have),
  notin: (have, want) => !want.includes(have),
};

function comparable(type, value) {
  if (value === null || value === undefined) return null;
  if (type === 'string') return String(value).toLowerCase();
  return type === 'datetime' ? readTime(String(value)).getTime() : Number(value);
}

/** Turns a query's `filter` into a test of one record. */
export function compileFilter(tenant, entity, filter) {
  const udfsUsed = new Set();
  let ors = 0;

  function group(items, op) {
    if (!Array.isArray(items) || !items.length) throw invalid('Invalid query syntax. A filter is required.');
    if (op === 'or') ors += items.length;
    const tests = items.map(expression);
    return (record) => tests[op === 'or' ? 'some' : 'every']((test) => test(record));
  }

  function expression(item) {
    const op = String(item?.op).toLowerCase();
    if (op === 'and' || op === 'or') return group(item.items, op);
    if (!Object.hasOwn(OPERATORS, op)) throw invalid(`Invalid query syntax. Unknown operator: ${item?.op}.`);

    const field = named(item.udf ? tenant.udfs(entity.name) : entity.fields, item.field);
    if (!field) throw invalid(`Unable to find ${item.field} in the ${entity.name} Entity.`);
    if (item.udf) udfsUsed.add(field.name);
    const type = field.dataType ?? field.type;

    function wanted(value) {
      const want = comparable(type, value);
      if (want === null || Number.isNaN(want) || (type === 'boolean' && typeof value !== 'boolean')) {
        throw invalid(`The value ${JSON.stringify(value)} is not valid for the ${type} field ${field.name}.`);
      }
      return want;
    }

    const takesList = op === 'in' || op === 'notin';
    if (takesList !== Array.isArray(item.value) || (takesList && !item.value.length)) {
      throw invalid(`Invalid query syntax. The value does not suit the operator ${item.op}.`);
    }
    if (takesList && item.value.length > MOST_ORS) ors += item.value.length;
    const want = op.endsWith('exist') ? null : takesList ? item.value.map(wanted) : wanted(item.value);
    return (record) => OPERATORS[op](comparable(type, (item.udf ? record.udfs : record)[field.name]), want);
  }

  const test = group(filter, 'and');
  if (ors > MOST_ORS)
    throw invalid("Invalid query syntax. Queries are limited to 500 or fewer 'OR' conditions.");
  if (udfsUsed.size > 1) throw invalid('Only one user-defined field can be used in a query.');
  return test;
}
