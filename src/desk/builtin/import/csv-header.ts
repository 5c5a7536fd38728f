import { mistakesError, type Mistake, type Problem } from '../../../config/document/mistake.ts';
import { nearest } from '../../../platform/nearest.ts';
import { company, contact, device, technician, ticket } from './schema.ts';

const SCHEMAS = {
  tickets: ticket,
  devices: device,
  contacts: contact,
  technicians: technician,
  companies: company,
};

export type CsvKind = keyof typeof SCHEMAS;

export interface Column {
  heading: string;
  /** The key that it fills. Without one it is a user-defined field. */
  key: string | undefined;
}

/** Headings that stand for a key, besides the key itself. */
const SYNONYMS: Record<CsvKind, Record<string, string>> = {
  tickets: { ticketnumber: 'number', companyname: 'company' },
  devices: { device: 'name', devicename: 'name', companyname: 'company' },
  contacts: { contact: 'name', contactname: 'name', emailaddress: 'email', companyname: 'company' },
  technicians: { technician: 'name', emailaddress: 'email', role: 'roles' },
  companies: { company: 'name', companyname: 'name', website: 'web' },
};

/** The first kind whose keys are all there is the file's. */
const TELLING_KEYS: [CsvKind, string[]][] = [
  ['tickets', ['number', 'title']],
  ['contacts', ['company', 'email']],
  ['technicians', ['email', 'roles']],
  ['devices', ['company', 'name']],
  ['tickets', ['number', 'status']],
  ['companies', ['name']],
];

const KINDS_HELP =
  'The first row must name the columns: "company" and "email" for contacts, "company" and "name" for ' +
  'devices, "name" for companies, "email" and "roles" for technicians, or "number" and "title" for tickets.';

const bare = (heading: string): string => heading.toLowerCase().replace(/[\s_-]+/g, '');
const keysOf = (kind: CsvKind): string[] =>
  Object.keys(SCHEMAS[kind].shape).filter((key) => key !== 'fields');

function columnOf(heading: string, kind: CsvKind): Column {
  const synonym = Object.entries(SYNONYMS[kind]).find(([word]) => word === bare(heading))?.[1];
  return { heading, key: synonym ?? keysOf(kind).find((key) => bare(key) === bare(heading)) };
}

/** Tells what a file holds from its first row. Throws if that row is unclear. */
export function readHeader(
  headings: string[],
  file: string,
  line: number,
): { kind: CsvKind; columns: Column[] } {
  const mistake = (problem: Problem, ...path: string[]): Mistake => ({ file, line, path, ...problem });
  const [kind] =
    TELLING_KEYS.find(([kind, keys]) =>
      keys.every((key) => headings.some((heading) => columnOf(heading, kind).key === key)),
    ) ?? [];
  if (!kind) throw mistakesError([mistake({ message: KINDS_HELP })]);

  const columns = headings.map((heading) => columnOf(heading, kind));
  const identities = columns.map(({ heading, key }) => key ?? heading.toLowerCase());
  const mistakes = columns.flatMap((column, index) => {
    const isRepeated = identities.indexOf(identities[index] ?? '') < index;
    const problem = isRepeated
      ? { message: 'This column is given twice.' }
      : problemOf(column, kind, columns);
    return problem && column.heading ? [mistake(problem, column.heading)] : [];
  });
  if (mistakes.length > 0) throw mistakesError(mistakes);
  return { kind, columns };
}

function problemOf({ heading, key }: Column, kind: CsvKind, columns: Column[]): Problem | undefined {
  if (key) return undefined;
  if (kind === 'tickets' || kind === 'technicians') {
    const message = `A file of ${kind} has no such column. It may have: ${keysOf(kind).join(', ')}.`;
    return { message, slip: { word: heading, choices: keysOf(kind) } };
  }
  // People with a column missing or misspelt would otherwise come in as companies or devices.
  const outright = kind === 'devices' ? 'device' : 'company';
  const isSaidOutright = columns.some((column) => bare(column.heading).startsWith(outright));
  if (kind === 'contacts' || isSaidOutright || !nearest(heading, ['email'])) return undefined;
  const message = `A file of people needs "email", and "company" or "roles". For ${kind} with such a field, head their names "${outright}".`;
  return { message };
}
