import { DeskRefusal } from '../desk/refusal.ts';
import { collectCalls, type Call } from '../platform/calls.ts';
import { Stuck } from '../platform/journal.ts';
import { toJson } from '../platform/sql.ts';
import type { Plan } from '../triage/plan.ts';
import type { Reading } from '../triage/reading.ts';
import { impose, overturn, triage, type Decision } from '../triage/triage.ts';
import { fail, hold, type Verdict } from '../triage/verdict.ts';
import { decideOnce, forgetIntent } from './intent.ts';
import { carryOut, conclude, given, type Lane } from './process-mail.ts';
import type { StoredMail } from './stored-mail.ts';

const MOST_CALLS = 200;

/** `processMail` for a desk that takes no part in our transaction. */
export async function processRemotely(lane: Lane, mail: StoredMail, reading: Reading): Promise<Plan> {
  const calls: Call[] = [];
  try {
    return await collectCalls(calls, () => decideAndWrite(lane, mail, reading));
  } finally {
    await lane.session.query(
      `UPDATE mail SET calls = jsonb_path_query_array(coalesce(calls, '[]') || $2, '$[last - ${MOST_CALLS - 1} to last]')
       WHERE id = $1`,
      [mail.id, toJson(calls)],
    );
  }
}

async function decideAndWrite(lane: Lane, mail: StoredMail, reading: Reading): Promise<Plan> {
  const { services, session, mailbox } = lane;
  const facts = given(lane, mail, reading);
  const decide = (): Promise<Decision> =>
    triage(facts).catch((error: unknown) => {
      if (!(error instanceof Stuck)) throw error;
      return impose(facts, hold('desk-refused', error.message, 'Once that is put right, replay it.'));
    });
  if (mailbox.shadow) return carryOut(lane, mail, reading, await decide());

  const { key, ...decision } = await decideOnce(session, mail, decide);
  const { change } = decision.plan;
  const written = change && (await services.desk.apply(change, { sql: session, key }).catch(refusalOrThrow));
  if (written instanceof Stuck) {
    // The intent stays, since any of the steps may have been written.
    return carryOut(lane, mail, reading, await overturn(facts, decision, holdStuck(written)));
  }
  const refusal = written instanceof DeskRefusal ? written : null;
  const target = written instanceof DeskRefusal ? written.progress.target : written;
  const final = refusal ? await overturn(facts, decision, verdictOn(refusal)) : decision;

  return session.transaction(async (sql) => {
    // What is partly written keeps its intent, so that a release goes on from there.
    if (!refusal || !target) await forgetIntent(sql, mail.id);
    return conclude(lane, sql, mail, reading, { ...final, target });
  });
}

function refusalOrThrow(error: unknown): DeskRefusal | Stuck {
  if (error instanceof DeskRefusal || error instanceof Stuck) return error;
  throw error;
}

const holdStuck = ({ message }: Stuck): Verdict =>
  hold(
    'desk-refused',
    `${message} Part of the mail may be written.`,
    'Do not send it again. Once the cause is put right, a release of this mail writes the rest.',
  );

function verdictOn({ message, progress: { written, unwritten, target } }: DeskRefusal): Verdict {
  const account = [
    `The desk refused it: ${message}`,
    `Written: ${written.join('; ') || 'nothing'}.`,
    `Not written: ${unwritten.join('; ')}.`,
  ];
  const advice = target
    ? 'Do not send it again. Once the cause is put right, a release of this mail writes the rest.'
    : 'Once the cause is put right, it can be replayed or sent again.';
  return fail('desk-refused', account.join('\n'), advice);
}
