import type { Command } from 'commander';
import type { EmbeddedServer } from '../platform/embedded/server.ts';
import type { Options } from './options.ts';

type Action = (...given: unknown[]) => Promise<void>;

/** Has the embedded database start on another core, in the second that the action's modules take to load. */
export const withHeadStart =
  (action: Action): Action =>
  async (...given) => {
    const { server } = await startEarly((given.at(-1) as Command).optsWithGlobals<Options>());
    try {
      await action(...given);
    } finally {
      await (await server)?.release();
    }
  };

/** Whatever goes wrong here goes wrong for the action too, which reports it. */
async function startEarly(options: Options): Promise<{ server?: Promise<EmbeddedServer | null> }> {
  const [{ loadConfig }, { useEmbeddedServer }, { createLog }] = await Promise.all([
    import('../config/load.ts'),
    import('../platform/embedded/server.ts'),
    import('../platform/log.ts'),
  ]);
  const config = await loadConfig(options.config).catch(() => null);
  if (config?.database !== 'embedded') return {};
  const log = createLog({ level: 'silent', secrets: [] });
  return { server: useEmbeddedServer(config.dataDir, log).catch(() => null) };
}
