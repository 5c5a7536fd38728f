export const on = (subject, ...steps) => ({ name: subject, when: `email.subject == "${subject}"`, steps });
export const set = (store, value) => ({ action: 'set', value, store });

/** Receives a mail, and adds its run: the `steps`, any `error`, and the variables that the last step left. */
export async function runOn(app, subject, fields = {}) {
  const result = await app.receive({ subject, ...fields });
  const [run] = await app.database.query('SELECT id, error FROM automation_run ORDER BY id DESC LIMIT 1');
  const steps = await app.database.query('SELECT * FROM automation_step WHERE run_id = $1 ORDER BY id', [
    run.id,
  ]);
  return { result, ...run, steps, ...steps.at(-1).after };
}
