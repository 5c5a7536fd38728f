import { z } from 'zod';
import { UserError } from '../../../platform/errors.ts';
import { hashPassword, SHORTEST_PASSWORD } from '../../access/passwords.ts';
import { input } from '../../view/forms.ts';

const FIELD = { type: 'password', autocomplete: 'new-password', required: true };

export const newPasswordFields = [
  input('New password', 'password', '', {
    ...FIELD,
    minlength: SHORTEST_PASSWORD,
    hint: `At least ${SHORTEST_PASSWORD} characters.`,
  }),
  input('New password again', 'again', '', FIELD),
];

export function hashNewPassword(body: unknown): Promise<string> {
  const { password, again } = z.object({ password: z.string(), again: z.string() }).parse(body);
  if (password !== again) throw new UserError('The two new passwords differ.');
  return hashPassword(password);
}
