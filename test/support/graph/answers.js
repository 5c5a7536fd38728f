export const failure = (status, code, headers) => ({
  status,
  headers,
  json: { error: { code, message: 'The request was not carried out.', innerError: {} } },
});

export const wantsImmutableIds = ({ headers }) => headers.prefer?.includes('IdType="ImmutableId"') ?? false;

/** A mail as JSON, with the kind of id and the properties that were asked for. */
export function mailRow(mail, request, select = request.url.searchParams.get('$select')) {
  const properties = {
    receivedDateTime: mail.receivedAt.toISOString().replace('.000', ''),
    isRead: mail.isRead,
  };
  const chosen = Object.entries(properties).filter(([name]) => !select || select.split(',').includes(name));
  return { id: wantsImmutableIds(request) ? mail.id : mail.mutableId, ...Object.fromEntries(chosen) };
}

/** A `$filter` as a test for mail, or `undefined` if it is not one that Graph accepts in a delta. */
export function receivedFilter(filter) {
  if (!filter) return () => true;
  const [, operator, text] = /^receivedDateTime (ge|gt) (\S+)$/.exec(filter) ?? [];
  const time = Date.parse(text);
  if (!Number.isNaN(time))
    return (mail) => (operator === 'ge' ? mail.receivedAt >= time : mail.receivedAt > time);
}

export const newestFirst = (mails) => mails.toReversed().sort((a, b) => b.receivedAt - a.receivedAt);

/** One page of a list, by offset. */
export function listPage(rows, { url, tenant }) {
  const top = Number(url.searchParams.get('$top') ?? 10);
  if (!(top >= 1 && top <= 1000)) return failure(400, 'ErrorInvalidUrlQuery');
  const skip = Number(url.searchParams.get('$skip') ?? 0);
  const end = skip + Math.min(top, tenant.pageSize);
  const next = new URL(url.pathname + url.search, tenant.linkOrigin);
  next.searchParams.set('$skip', end);
  return {
    json: { value: rows.slice(skip, end), '@odata.nextLink': end < rows.length ? next.href : undefined },
  };
}
