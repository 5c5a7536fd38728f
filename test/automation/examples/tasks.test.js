import { eventually } from '../../support/eventually.js';
import { useTicketpost } from '../../support/ticketpost.js';
import { set } from './runs.js';

const steps = [
  set('start', ['{{@root.email}}', '{{@root.input}}', '{{custom.left}}', '{{meta.scheduler.name}}']),
  set('left', 'over'),
  set('sites', [
    { name: 'Quay', seen: '2001-05-01' },
    { name: 'Mill', seen: '{{date to_format="Y-m-d"}}' },
  ]),
  set('limit', '{{date subtract="30 days" to_format="Y-m-d"}}'),
  {
    action: 'iterate',
    over: '{{custom.sites}}',
    steps: [
      { ...set('stale', '{{custom.stale}}{{custom.item.name}}'), when: 'custom.item.seen < custom.limit' },
    ],
  },
  set('vars.report', { start: '{{custom.start}}', stale: '{{custom.stale}}' }),
];
const app = useTicketpost({ tasks: { sweep: { schedule: '0 0 1 1 *', steps } } }, { daemon: true });
const query = (statement) => app.database.query(statement);

test('a task starts with meta alone, and picks the items older than a time window', async () => {
  await eventually(async () => (await query(`SELECT FROM schedule WHERE name = 'task:sweep'`)).length);
  await query(`UPDATE schedule SET due_at = '2020-01-01T05:00Z' WHERE name = 'task:sweep'`);
  await eventually(
    async () => (await query('SELECT FROM automation_run WHERE finished_at IS NOT NULL')).length,
  );
  expect(await query('SELECT value FROM variable')).toEqual([
    { value: { start: [null, null, null, 'sweep'], stale: 'Quay' } },
  ]);
});
