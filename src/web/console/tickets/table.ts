import type { ListedTarget } from '../../../desk/builtin/records/targets.ts';
import type { Status } from '../../../desk/records.ts';
import { html, url, type Content, type Html } from '../../view/html.ts';
import { badge, link, table, time } from '../../view/parts.ts';

export const statusBadge = (status: Status | null): Content =>
  status && badge(status.name, status.closes ? 'plain' : 'info');

export const targetTable = (targets: ListedTarget[], timezone: string, whenEmpty: string): Html =>
  table(
    targets,
    [
      {
        heading: 'Title',
        kind: 'main',
        cell: ({ number, title, priorityName, queueName }) =>
          html`${link(url(['tickets', number]), title)}<small>${[number, priorityName, queueName].filter(Boolean).join(' · ')}</small>`,
      },
      { heading: 'Status', cell: ({ status }) => statusBadge(status) },
      { heading: 'Company', cell: ({ company }) => company.name },
      { heading: 'Assignee', cell: ({ assignee }) => assignee?.name },
      { heading: 'Changed', kind: 'minor', cell: ({ updatedAt }) => time(updatedAt, timezone) },
    ],
    whenEmpty,
  );
