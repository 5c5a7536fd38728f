import { once } from 'node:events';
import { loadConfig } from '../../config/load.ts';
import { createLog } from '../../platform/log.ts';
import { startDaemon } from '../daemon.ts';
import type { Options } from '../options.ts';
import type { Role } from '../roles.ts';
import { openServices } from '../services.ts';
import { stopSignal } from '../stop-signal.ts';

export async function run(options: Options & { role: Role[] }): Promise<void> {
  const config = await loadConfig(options.config);
  const log = createLog({ level: config.logLevel, secrets: config.secrets });
  const services = await openServices(config, log);
  try {
    const stopping = stopSignal();
    const daemon = await startDaemon(services, options.role, stopping);
    if (!stopping.aborted) {
      const smtp = daemon.ports.size > 0 ? Object.fromEntries(daemon.ports) : undefined;
      log.info({ roles: options.role, smtp }, 'ready');
      await once(stopping, 'abort');
    }
    log.info('stopping');
    await daemon.stop();
  } finally {
    await services.close();
  }
  log.info('stopped');
}
