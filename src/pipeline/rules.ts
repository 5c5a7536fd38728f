import type { Scope } from '../automation/action.ts';
import { rulesFor, type Routine } from '../automation/definitions/automation.ts';
import { execute, startingScope, type Report, type Trigger } from '../automation/engine/execute.ts';
import type { RunRow, Written } from '../automation/engine/record.ts';
import { addUniqueRun, runOfMail } from '../automation/engine/runs.ts';
import { currentVars } from '../automation/engine/vars.ts';
import { mailScope } from '../automation/mail-scope.ts';
import type { Applied } from '../desk/change.ts';
import type { Sql } from '../platform/sql.ts';
import type { Given } from '../triage/case.ts';
import type { Plan } from '../triage/plan.ts';
import type { Reading } from '../triage/reading.ts';
import { accept, admit, handled, refuse, triage, type Admitted, type Decision } from '../triage/triage.ts';
import { fail, hold, type Verdict } from '../triage/verdict.ts';
import { conclude, given, type Lane } from './process-mail.ts';
import type { StoredMail } from './stored-mail.ts';

/** Either the rules have settled the mail, or standard processing follows, with what they add to it. */
export type AfterRules<Settled> = { settled: Settled } | { goOn: Pick<Given, 'matchesRule' | 'foreword'> };

export const hasRules = ({ services, mailbox }: Pick<Lane, 'services' | 'mailbox'>): boolean =>
  rulesFor(services.automation, mailbox.name).length > 0;

/** If the rules settle the mail, their last writes and its outcome are one transaction. */
export async function applyRules(lane: Lane, mail: StoredMail, reading: Reading): Promise<AfterRules<Plan>> {
  const earlier = await runOfMail(lane.session, mail);
  if (earlier?.done) return goOn(true, 'The rules have seen it, and left it to standard processing.');
  const start = await prepare(lane, mail, reading, earlier !== null);
  if ('goOn' in start) return start;

  return lane.session.transaction(async (sql) => {
    const row = earlier ?? (await addUniqueRun(sql, { kind: 'mail', name: lane.mailbox.name, mail }));
    const after = await run(lane, sql, start, { ...row, failures: mail.failures }, false);
    return 'goOn' in after ? after : { settled: await conclude(lane, sql, mail, reading, after.settled) };
  });
}

export interface Tried extends Decision {
  target: Applied | null;
  report: Report | null;
}

/** Decides a mail as its rules and standard processing would, then takes back whatever the rules wrote. */
export async function decideWithoutTrace(
  lane: Lane,
  mail: StoredMail,
  reading: Reading,
  only?: Routine[],
): Promise<Tried> {
  const start = only || hasRules(lane) ? await prepare(lane, mail, reading, false, only) : { goOn: {} };
  const { report, ...after } =
    'goOn' in start
      ? { ...start, report: null }
      : await lane.session.transaction(async (sql) => {
          const row = await addUniqueRun(sql, { kind: 'test', name: lane.mailbox.name });
          const result = await run(lane, sql, start, row, true);
          await sql.query('ROLLBACK AND CHAIN');
          return result;
        });
  if ('settled' in after) return { ...after.settled, report };
  return { ...(await triage({ ...given(lane, mail, reading), ...after.goOn })), target: null, report };
}

interface Start extends Admitted {
  rules: Routine[];
  trigger: Trigger;
}

const goOn = (matchesRule: boolean, ...foreword: string[]) => ({ goOn: { matchesRule, foreword } });

/** Rules see a mail only if one of them matches, and it passes the guards and the token check. */
async function prepare(
  lane: Lane,
  mail: StoredMail,
  reading: Reading,
  isUnderWay: boolean,
  rules = rulesFor(lane.services.automation, lane.mailbox.name),
): Promise<Start | ReturnType<typeof goOn>> {
  const facts = given(lane, mail, reading);
  const trigger = { scope: mailScope(facts, mail) };
  const scope = {
    ...startingScope({ tools: lane.services, row: { id: null } }, trigger),
    vars: await currentVars(lane.session),
  };
  if (!isUnderWay && !rules.some((rule) => mayMatch(rule, scope))) return goOn(false, 'No rule matches it.');

  const admitted = await admit({ ...facts, matchesRule: true });
  return admitted ? { ...admitted, rules, trigger } : goOn(true);
}

/** A condition that fails is left to the run, which records why. */
function mayMatch({ when }: Routine, scope: Scope): boolean {
  try {
    return when?.(scope) ?? true;
  } catch {
    return true;
  }
}

async function run(
  { services }: Lane,
  sql: Sql,
  { facts, claim, rules, trigger }: Start,
  row: RunRow,
  isTest: boolean,
): Promise<AfterRules<Decision & { target: Applied | null }> & { report: Report }> {
  const setting = {
    tools: services,
    automation: services.automation,
    sql,
    row,
    mail: { facts, claim },
    isTest,
  };
  const before = facts.trail.trace.length;
  const report = await execute(setting, rules, trigger);
  const { ending, written } = report;

  const story = tell(report, isTest ? null : row.id);
  facts.trail.trace.splice(before, Infinity, ...story);
  const verdict = verdictOn(report);
  const decision = verdict
    ? await refuse(facts, verdict)
    : written
      ? await acceptWritten({ facts, claim }, written)
      : ending.type === 'stopped' && handled(facts);
  return decision
    ? { settled: { ...decision, target: written?.target ?? null }, report }
    : { ...goOn(true, ...story), report };
}

/** The sender may have no right to a target that a rule chose, so they neither hear of it nor join it. */
async function acceptWritten({ facts, claim }: Admitted, { change, inOwnName }: Written): Promise<Decision> {
  if (!inOwnName || claim.technician) return accept(facts, change);
  facts.trail.note('The rule wrote in its own name, so the sender is not told.');
  facts.trail.sender = null;
  const { plan, memo } = await accept(facts, change);
  return { memo, plan: { ...plan, participants: [] } };
}

const MOST_TOLD = 30;

function tell({ matched, steps, ending }: Report, runId: number | null): string[] {
  const remarks = steps
    .filter(({ state }) => state !== 'undone')
    .flatMap(({ path, remarks }) => remarks.map((remark) => `${path}: ${remark}`));
  const names = matched.map((name) => `"${name}"`).join(', ');
  const rules = names ? `the ${matched.length === 1 ? 'rule' : 'rules'} ${names}` : 'no rule any more';
  return [
    `It matches ${rules}${runId ? ` (run ${runId})` : ''}.`,
    ...remarks.slice(-MOST_TOLD),
    ...(ending.type === 'stopped' ? ['A rule stops it here.'] : []),
  ];
}

/** The sender reads these, so what went wrong inside a rule is left to the trace. */
function verdictOn({ ending }: Report): Verdict | null {
  switch (ending.type) {
    case 'refused':
      return ending.verdict;
    case 'bounced':
      return fail('bounced', ending.message, 'If that is a mistake, get in touch another way.');
    case 'failed':
      return fail(
        'rule-failed',
        `Our rule "${ending.routine}" could not process it.`,
        'There is no need to send it again. We can replay it once the rule is put right.',
      );
    case 'stalled':
      return hold(
        'rule-stalled',
        `A service that the rule "${ending.routine}" calls stays down: ${ending.message}`,
        'Release it once the service is back, and the rule goes on from that step.',
      );
    default:
      return null;
  }
}
