import { setTimeout } from 'node:timers/promises';

/** Repeats `attempt` until it gives something truthy. The limit only keeps a broken test from hanging. */
export async function eventually(attempt, limitMs = 45_000) {
  const deadline = Date.now() + limitMs;
  for (;;) {
    const result = await attempt();
    if (result) return result;
    if (Date.now() > deadline) throw new Error(`Never came true: ${attempt}`);
    await setTimeout(50);
  }
}
