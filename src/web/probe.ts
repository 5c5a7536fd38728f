import { pause, SECOND } from '../platform/time.ts';

const PATIENCE = 3 * SECOND;

/**
 * Wraps a question to a service, for a route that anyone may call. Callers share the one that is under way,
 * so they cannot pile up on a service that hangs. They get `null` if it fails or is slow.
 */
export function probe<T>(ask: () => Promise<T>): () => Promise<T | null> {
  let asking: Promise<T | null> | undefined;
  return async () => {
    asking ??= ask()
      .catch(() => null)
      .finally(() => (asking = undefined));
    const answered = new AbortController();
    try {
      return await Promise.race([asking, pause(PATIENCE, answered.signal).then(() => null)]);
    } finally {
      answered.abort();
    }
  };
}
