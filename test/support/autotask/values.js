import { invalid } from './answers.js';
import { named } from './entities.js';
import { readTime, wireTime } from './tenant.js';

export const isBlank = (value) => value === null || value === undefined || String(value).trim() === '';

function convert(type, name, value) {
  if (value === null) return null;
  if (type === 'string' && typeof value !== 'object') return String(value);
  if (type === 'boolean' && typeof value === 'boolean') return value;
  if (type === 'datetime' && !Number.isNaN(readTime(String(value)).getTime()))
    return wireTime(readTime(value));
  const number = typeof value === 'boolean' || isBlank(value) ? NaN : Number(value);
  if (type === 'double' && Number.isFinite(number)) return number;
  if (type === 'integer' && Number.isInteger(number)) return number;
  throw invalid(`Could not convert ${JSON.stringify(value)} to ${type}. Path '${name}'.`);
}

function readValue(tenant, entity, field, given, before) {
  const { name, length, reference } = field;
  const value = convert(field.dataType, name, given);
  if (value === null || value === before) return value;
  if (length && value.length > length) {
    throw invalid(`String value exceeds maximum length (field:${name}, maximum:${length}).`);
  }
  if (reference && !tenant.get(reference, value)) {
    throw invalid(`Reference value on field: ${name} of type: ${reference} does not exist or is invalid.`);
  }
  const offered = (each) => each.isActive && each.value === String(value);
  if (field.isPickList && !tenant.picklist(entity.name, name).some(offered)) {
    throw invalid(`Picklist value [${value}] does not exist for ${name}.`);
  }
  return value;
}

/** The writable values in a body. Like Autotask, it passes over read-only fields in silence. */
export function readValues(tenant, entity, body, before) {
  const values = {};
  for (const [name, given] of Object.entries(body)) {
    if (name === 'userDefinedFields') continue;
    const field = named(entity.fields, name);
    // Stricter than Autotask, so that a misspelt field fails a test.
    if (!field) throw invalid(`Unable to find ${name} in the ${entity.name} Entity.`);
    if (field.isReadOnly && (before || !field.isRequired)) continue;
    values[field.name] = readValue(tenant, entity, field, given, before?.[field.name]);
  }
  return values;
}

export function readUdfs(tenant, entity, body) {
  const values = {};
  for (const { name, value = null } of body.userDefinedFields ?? []) {
    const udf = named(tenant.udfs(entity.name), name);
    if (!udf) throw invalid(`Unable to find the user-defined field ${name} in the ${entity.name} Entity.`);
    values[udf.name] = isBlank(value) ? null : String(value);
    if (isBlank(value)) continue;
    convert(udf.type, name, value);
    if (udf.isPickList && !udf.picklistValues.some((each) => each.value === String(value))) {
      throw invalid(`Picklist value [${value}] does not exist for ${name}.`);
    }
  }
  return values;
}

export function requireFields(tenant, entity, record) {
  const missing = [
    ...entity.fields.filter(({ name, isRequired }) => isRequired && isBlank(record[name])),
    ...tenant.udfs(entity.name).filter(({ name, isRequired }) => isRequired && isBlank(record.udfs[name])),
  ];
  if (missing.length) throw invalid(...missing.map(({ name }) => `Missing Required Field: ${name}`));
}
