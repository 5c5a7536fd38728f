import { randomUUID } from 'node:crypto';
import { failure, mailRow, newestFirst, receivedFilter } from './answers.js';

const FILTERED_LIMIT = 5000;

/** A page of a folder's delta query. Its options are given once, and live on in the tokens. */
export function delta(request, folder) {
  const { tenant, mailbox, url, headers } = request;
  const query = url.searchParams;
  const token = query.get('$skiptoken') ?? query.get('$deltatoken');
  if (token && query.size > 1) return failure(400, 'BadRequest');
  let round = token ? tenant.deltaTokens.get(token) : firstRound(mailbox, folder, query);
  if (!round)
    return token ? failure(tenant.expiredDeltaStatus, 'syncStateNotFound') : failure(400, 'BadRequest');
  if (!round.changes) round = laterRound(mailbox, folder, round);

  const asked = Number(/odata\.maxpagesize=(\d+)/.exec(headers.prefer)?.[1] ?? 10);
  const size = Math.min(asked, tenant.pageSize);
  const value = round.changes.slice(0, size).map(({ mail, onlyReadFlag }) => {
    if (mail.folder !== folder) return { ...mailRow(mail, request, 'id'), '@removed': { reason: 'deleted' } };
    return mailRow(mail, request, onlyReadFlag ? 'isRead' : round.select);
  });

  const more = round.changes.length > size;
  const next = randomUUID();
  tenant.deltaTokens.set(next, { ...round, changes: more ? round.changes.slice(size) : undefined });
  const [key, parameter] = more ? ['@odata.nextLink', '$skiptoken'] : ['@odata.deltaLink', '$deltatoken'];
  return { json: { value, [key]: `${tenant.linkOrigin}${url.pathname}?${parameter}=${next}` } };
}

function firstRound(mailbox, folder, query) {
  const matches = receivedFilter(query.get('$filter'));
  if (!matches || ![null, 'receivedDateTime desc'].includes(query.get('$orderby'))) return undefined;
  const mails = newestFirst(mailbox.mailsIn(folder).filter(matches));
  const changes = mails.slice(0, query.has('$filter') ? FILTERED_LIMIT : Infinity).map((mail) => ({ mail }));
  return { matches, select: query.get('$select'), position: mailbox.journal.length, changes };
}

function laterRound(mailbox, folder, round) {
  const changes = mailbox.journal
    .slice(round.position)
    .filter((change) => change.folder === folder && round.matches(change.mail));
  return { ...round, position: mailbox.journal.length, changes: changes.reverse() };
}
