const technician = (column) => `(SELECT email FROM technician WHERE id = ${column})`;
const OF_TARGET = 'WHERE target_id = (SELECT id FROM target WHERE number = $1) ORDER BY id';

const TICKET = `
  SELECT title, description, resolution, source, work_type, fields, due_at,
    (SELECT number FROM target WHERE id = ticket.parent_id) AS incident_of
  FROM target ticket WHERE number = $1`;

const NOTES = `
  SELECT title, text, internal, ${technician('technician_id')} AS technician,
    (SELECT email FROM contact WHERE id = contact_id) AS contact
  FROM note ${OF_TARGET}`;

const TIME_ENTRIES = `
  SELECT ${technician('technician_id')} AS technician, role, work_type, hours::float8, started_at, ended_at,
    summary AS text, internal
  FROM time_entry ${OF_TARGET}`;

/** What the built-in desk holds, read without its own code. `autotask/stored.js` gives the same shapes. */
export const storedInDatabase = (database) => ({
  ticket: async (number) => (await database.query(TICKET, [number]))[0],
  notes: (number) => database.query(NOTES, [number]),
  timeEntries: (number) => database.query(TIME_ENTRIES, [number]),
  contacts: (email) => database.query('SELECT name, fields FROM contact WHERE email = $1', [email]),

  async files(number) {
    const files = await database.query(`SELECT name, internal, content FROM attachment ${OF_TARGET}`, [
      number,
    ]);
    return files.map((file) => ({ ...file, content: Buffer.from(file.content) }));
  },
});
