import { viewAfter, viewOf, type Applied, type Change } from '../../desk/change.ts';
import type { Desk, DeskReader } from '../../desk/desk.ts';
import type { Target } from '../../desk/records.ts';
import type { Sql } from '../../platform/sql.ts';
import type { RunDesk, StepContext } from '../action.ts';
import type { Written } from './record.ts';

/** What a ticket is called that a test has only pretended to open on a remote desk. */
export const UNWRITTEN_NUMBER = 'T00000000.0000';

interface Needs extends Pick<StepContext, 'key' | 'outside'> {
  desk: Desk;
  reader: DeskReader;
  sql: Sql;
  onWritten: (written: Written) => void;
}

/** The built-in desk writes in the run's transaction. A remote one journals under the step's key. */
export function deskForStep({ desk, reader, sql, key, outside, onWritten }: Needs): RunDesk {
  let writes = 0;
  function write(work: (key: string) => Promise<Applied>, inTest: Applied): Promise<Applied> {
    const ownKey = `${key}.${++writes}`;
    return desk.local ? work(ownKey) : outside(() => work(ownKey), inTest);
  }
  const asItIs = (ticket: Target): Applied => ({ ...viewOf(ticket), number: ticket.number });

  function noteWritten(change: Change, target: Applied): Applied {
    const files = change.files.map((file) => ({ ...file, content: Buffer.alloc(0) }));
    onWritten({ change: { ...change, files }, target });
    return target;
  }

  return {
    reader,
    query: (query, page) => desk.query(query, page, sql),

    async apply(change) {
      const view = viewAfter(change);
      const inTest = { ...view, number: view.number ?? UNWRITTEN_NUMBER };
      return noteWritten(change, await write((key) => desk.apply(change, { sql, key }), inTest));
    },

    update: (ticket, update) => write((key) => desk.update(ticket, update, { sql, key }), asItIs(ticket)),

    async resolve(ticket, resolution) {
      const target = await write((key) => desk.resolve(ticket, resolution, { sql, key }), asItIs(ticket));
      const note = {
        title: 'Resolution',
        noteType: null,
        author: null,
        contact: null,
        status: target.status,
      };
      return noteWritten(
        { type: 'note', target: ticket, ...note, ...resolution, internal: true, files: [] },
        target,
      );
    },
  };
}
