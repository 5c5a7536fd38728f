import { pause } from './time.ts';

/** Wakes a polling loop early. A ring while the loop is busy is kept, and ends its next wait at once. */
export function doorbell(): { ring: () => void; wait(ms: number, signal: AbortSignal): Promise<void> } {
  let rung = new AbortController();
  const ring = (): void => rung.abort();
  return {
    ring,
    async wait(ms, signal) {
      if (signal.aborted) return;
      signal.addEventListener('abort', ring);
      await pause(ms, rung.signal);
      signal.removeEventListener('abort', ring);
      rung = new AbortController();
    },
  };
}
