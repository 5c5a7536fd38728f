import type { Connection } from '../config/config.ts';
import type { Transport } from './transport.ts';

/** Loads only the library that this connection needs. */
export async function openTransport(connection: Connection | undefined): Promise<Transport> {
  switch (connection?.type) {
    case 'graph':
      return (await import('./transports/graph.ts')).graphTransport(connection);
    case 'smtp':
      return (await import('./transports/smtp.ts')).smtpTransport(connection);
    case 'folder':
      return (await import('./transports/folder.ts')).folderTransport(connection);
    default:
      throw new Error(`A ${connection?.type} connection cannot send notices.`);
  }
}
