import type { Sql } from '../../platform/sql.ts';
import { countAttempt, forgetAttempts, networkOf, refundAttempt } from '../../platform/throttle.ts';
import { MINUTE } from '../../platform/time.ts';
import { passwordMatches } from './passwords.ts';
import type { SessionUser } from './sessions.ts';
import { normalAddress } from './users.ts';

const FOR_AN_ACCOUNT = { attempts: 10, windowMs: 15 * MINUTE };
const FOR_AN_ADDRESS = { attempts: 50, windowMs: 15 * MINUTE };

const accountKey = (email: string): string => `sign-in account ${normalAddress(email)}`;

export const unlockAccount = (sql: Sql, email: string): Promise<void> =>
  forgetAttempts(sql, accountKey(email));

/** The user whose password it is, or how long to wait. An unknown account is counted and timed like any other. */
export async function tryPassword(
  sql: Sql,
  { email, password, ip }: { email: string; password: string; ip: string },
): Promise<{ user?: SessionUser; waitMs?: number }> {
  // Counted before the check, so that attempts made at once cannot pass the limit.
  const addressKey = `sign-in address ${networkOf(ip)}`;
  const waitMs =
    (await countAttempt(sql, addressKey, FOR_AN_ADDRESS)) ||
    (await countAttempt(sql, accountKey(email), FOR_AN_ACCOUNT));
  if (waitMs) return { waitMs };

  const [found] = await sql.query<SessionUser & { passwordHash: string | null }>(
    'SELECT id, name, email, role, password_hash FROM console_user WHERE email = $1 AND active',
    [normalAddress(email)],
  );
  if (!(await passwordMatches(password, found?.passwordHash ?? null)) || !found) return {};
  await Promise.all([unlockAccount(sql, email), refundAttempt(sql, addressKey)]);
  return { user: { id: found.id, name: found.name, email: found.email, role: found.role } };
}
