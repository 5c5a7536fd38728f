import type { Desk, DeskReader } from '../../desk.ts';
import type { Client } from '../api/client.ts';
import { Cache } from './cache.ts';

const COMMANDS = {
  ticket: 'OpenTicketDetail&TicketID',
  task: 'OpenTaskDetail&TaskID',
  project: 'OpenProject&ProjectID',
};

/** Links by Autotask's ExecuteCommand API. A number never changes its record, so each is looked up once. */
export function autotaskLinks(client: Pick<Client, 'zone'>, reader: DeskReader): Desk['linkTo'] {
  const commands = new Cache<string, string | null>(Infinity);
  return async (number) => {
    const command = await commands.get(number, async () => {
      const target = await reader.target(number);
      return target && `${COMMANDS[target.kind]}=${target.id}`;
    });
    const { web } = await client.zone();
    if (!command || !web) return null;
    return new URL(`/Autotask/AutotaskExtend/ExecuteCommand.aspx?Code=${command}`, web).href;
  };
}
