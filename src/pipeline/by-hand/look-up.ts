import type { DeskReader } from '../../desk/desk.ts';
import type { Company, Target, Technician } from '../../desk/records.ts';
import { NotFound, UserError } from '../../platform/errors.ts';
import type { Person } from '../../timesheets/people.ts';
import { named, quoted } from '../../triage/names.ts';

/** Whoever writes. A technician of the desk with this address is this person. */
export type Author = Person;

export function refuse(message: string): never {
  throw new UserError(message);
}

export async function targetAt(desk: DeskReader, number: string): Promise<Target> {
  const target = await desk.target(number.toUpperCase());
  if (!target) throw new NotFound(`There is no ticket, task or project ${quoted(number)}.`);
  return target;
}

/** The choice as the desk spells it. `choices` is `null` where the desk takes any text. */
export function chosen(what: string, name: string | undefined, choices: string[] | null): string | undefined {
  if (name === undefined || choices === null) return name;
  const advice = choices.length > 0 ? `Use one of: ${choices.join(', ')}.` : 'There are none to choose from.';
  return named(choices, name) ?? refuse(`There is no ${what} ${quoted(name)}. ${advice}`);
}

export async function statusNamed(
  desk: DeskReader,
  kind: Target['kind'],
  name: string | undefined,
): Promise<string | undefined> {
  const { statuses } = await desk.choices();
  return chosen(
    'status',
    name,
    statuses[kind].map((status) => status.name),
  );
}

export async function companyNamed(desk: DeskReader, name: string): Promise<Company> {
  const [company, another] = await desk.companiesNamed([name]);
  if (another) refuse(`Several companies are named ${quoted(name)}. Rename one on the desk.`);
  return company ?? refuse(`There is no active company ${quoted(name)}.`);
}

export async function technicianAt(desk: DeskReader, email: string | null): Promise<Technician | null> {
  const people = email ? await desk.people([email.toLowerCase()]) : null;
  return people?.technicians.find(({ active }) => active) ?? null;
}

export const requireTechnician = async (desk: DeskReader, email: string): Promise<Technician> =>
  (await technicianAt(desk, email)) ??
  refuse(`${email} is not an active technician of the desk. An admin can add them to it.`);

/** A mail's text is cut to fit, but a person is there to shorten theirs. */
export function fitting<Text extends string | undefined>(what: string, text: Text, limit: number): Text {
  if (text && text.length > limit)
    refuse(`The ${what} has ${text.length} characters. Shorten it to ${limit}.`);
  return text;
}
