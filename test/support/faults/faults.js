/** Lets a row in `full_table` make every write to that table fail, as on a full disk. */
export async function prepareFailingWrites(database) {
  await database.query('CREATE TABLE full_table (name text)');
  await database.query(`
    CREATE FUNCTION fail_if_full() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
      IF EXISTS (SELECT FROM full_table WHERE name = TG_TABLE_NAME) THEN RAISE disk_full; END IF;
      RETURN NULL;
    END $$`);
  for (const table of TABLES) {
    await database.query(
      `CREATE TRIGGER fail BEFORE INSERT OR UPDATE ON ${table} EXECUTE FUNCTION fail_if_full()`,
    );
  }
}

const TABLES = ['raw_mail', 'mail', 'source_state', 'target', 'note', 'notice', 'thread_message'];

const restarting = (role, signal) => async (site) => {
  const stopped = site.daemons.filter((daemon) => role === 'all' || daemon.role === role);
  const endings = await Promise.all(stopped.map((daemon) => daemon.stop(signal)));
  for (const { status, stderr } of endings) {
    if (signal === 'SIGTERM' && stderr.includes('"msg":"ready"')) expect(status).toBe(0);
  }
  return () => {
    site.daemons = site.daemons.map((daemon) => (stopped.includes(daemon) ? site.run(daemon.role) : daemon));
  };
};

const down = (name, signal) => async (site) => {
  await site[name].stop(signal);
  return site[name].start;
};

const slow = (name) => (site, dice) => {
  site[name].delayMs = 50 + dice.below(200);
  return () => (site[name].delayMs = 0);
};

const cutting = (name) => (site, dice) => {
  site[name].cutAfter = dice.below(16);
  return () => (site[name].cutAfter = null);
};

/** Each begins a fault, and gives the function that ends it. */
export const FAULTS = {
  'kill -9 of intake': restarting('intake', 'SIGKILL'),
  'kill -9 of the workers': restarting('worker', 'SIGKILL'),
  'SIGTERM to all': restarting('all', 'SIGTERM'),
  'database restarted': down('postgres', 'SIGINT'),
  'database killed': down('postgres', 'SIGKILL'),
  'Redis down': down('redis'),
  'source down': down('dovecot'),
  'source slow': slow('source'),
  'source cutting': cutting('source'),
  'transport down': down('smtp'),
  'transport slow': slow('transport'),
  'transport cutting': cutting('transport'),

  async 'Redis flushed'({ redis }) {
    await redis.flush();
    return redis.flush;
  },

  async 'failing writes'({ database }, dice) {
    await database.query('INSERT INTO full_table VALUES ($1), ($2)', [dice.pick(TABLES), dice.pick(TABLES)]);
    return () => database.query('DELETE FROM full_table');
  },
};
