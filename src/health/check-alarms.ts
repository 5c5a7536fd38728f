import { toJson } from '../platform/sql.ts';
import { advance, type Alarm } from './alarm.ts';
import { announce, newsOf, type News } from './announce.ts';
import type { Needs } from './needs.ts';
import { healthSummary } from './summary.ts';
import { troublesIn } from './troubles.ts';

const SAVE = `
  INSERT INTO alarm (key, kind, mailbox, detail, since, progress, raised_at, well_since, checked_at)
  SELECT * FROM jsonb_to_recordset($1) AS a (key text, kind text, mailbox text, detail text, since timestamptz,
    progress float8, "raisedAt" timestamptz, "wellSince" timestamptz, "checkedAt" timestamptz)`;

/** Raises and clears alarms. A change and its announcement commit together, so each is told once. */
export async function checkAlarms(needs: Needs): Promise<void> {
  const { config, database, log } = needs;

  const told = await database.exclusively('alarms', async (session) => {
    const summary = await healthSummary(session, config);
    const troubles = troublesIn(summary, config);
    const known = await session.query<Alarm>('SELECT * FROM alarm');
    const kept: Alarm[] = [];
    const news: News[] = [];

    for (const key of new Set([...known, ...troubles].map((item) => item.key))) {
      const before = known.find((alarm) => alarm.key === key);
      const trouble = troubles.find((candidate) => candidate.key === key);
      const after = advance(before, trouble, summary.now, config.alarms);
      if (after) kept.push(after);
      if (after?.raisedAt && !before?.raisedAt) news.push(newsOf('alarm', after, summary.now, config));
      if (before?.raisedAt && !after) news.push(newsOf('all-clear', before, summary.now, config));
    }

    if (known.length + kept.length === 0) return [];
    await session.transaction(async (sql) => {
      await sql.query('DELETE FROM alarm');
      await sql.query(SAVE, [toJson(kept)]);
      for (const item of news) await announce(sql, needs, item);
    });
    return news;
  });

  for (const { event, kind, mailbox, title, detail } of told ?? []) {
    log[event === 'alarm' ? 'error' : 'info']({ event, kind, mailbox }, `${title}. ${detail}`);
  }
}
