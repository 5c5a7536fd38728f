import { invalid } from './answers.js';
import { isAttachment, named, same } from './entities.js';
import { compileFilter } from './filter.js';

const PAGE = 500;

const option = (search, name) => Object.entries(search ?? {}).find(([key]) => same(key, name))?.[1];

export const matching = (tenant, entity, search) =>
  tenant.all(entity.name).filter(compileFilter(tenant, entity, option(search, 'filter')));

/** One page, by ascending id. `nextUrl` makes the link to the rows after an id. */
export function queryPage(tenant, entity, search, after, nextUrl) {
  const size = option(search, 'maxRecords') ?? PAGE;
  if (!(size >= 1 && size <= PAGE)) throw invalid(`MaxRecords must be between 1 and ${PAGE}.`);
  const included = option(search, 'includeFields') ?? [];
  const unknown = included.find((name) => !named([...entity.fields, ...tenant.udfs(entity.name)], name));
  if (unknown) throw invalid(`Unable to find ${unknown} in the ${entity.name} Entity.`);
  const includes = (name) => !included.length || included.some((each) => same(each, name));

  const rows = matching(tenant, entity, search).filter(({ id }) => id > after);
  const more = rows.length > size;
  if (more && !includes('id')) throw invalid('IncludeFields must have the id field for paging.');

  const items = rows.slice(0, size).map((row) => {
    const { userDefinedFields, ...fields } = tenant.show(entity.name, row);
    if (isAttachment(entity)) fields.data = null;
    return {
      ...Object.fromEntries(Object.entries(fields).filter(([name]) => includes(name))),
      userDefinedFields: userDefinedFields?.filter(({ name }) => includes(name)),
    };
  });
  const nextPageUrl = more ? nextUrl(rows[size - 1].id) : null;
  return { items, pageDetails: { count: items.length, requestCount: size, prevPageUrl: null, nextPageUrl } };
}

const singular = (name) => name.replace(/ies$/, 'y').replace(/s$/, '');

export const describeFields = (tenant, entity) =>
  entity.fields.map(({ reference, ...field }) => ({
    ...field,
    isQueryable: true,
    isReference: reference !== null,
    referenceEntityType: reference ? singular(reference) : '',
    picklistValues: field.isPickList ? tenant.picklist(entity.name, field.name) : null,
    picklistParentValueField: field.name === 'subIssueType' ? 'issueType' : '',
    isSupportedWebhookField: false,
  }));

export function describeEntity(entity, denied) {
  const info = { name: singular(entity.name), hasUserDefinedFields: entity.udfs === true };
  for (const word of ['Query', 'Create', 'Update', 'Delete']) {
    const verb = word.toLowerCase();
    info[`can${word}`] = verb === 'query' || entity.verbs.includes(verb);
    info[`userAccessFor${word}`] = info[`can${word}`] && !denied(verb) ? 'All' : 'None';
  }
  return info;
}
