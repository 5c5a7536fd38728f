import { CsvError, parse } from 'csv-parse/sync';
import type { Document } from '../../../config/document/document.ts';
import { mistakesError, type Locate } from '../../../config/document/mistake.ts';
import { validate } from '../../../config/document/validate.ts';
import { Written } from '../../../config/document/written.ts';
import { readHeader, type Column } from './csv-header.ts';
import { directorySchema, type DirectoryFile } from './schema.ts';

interface Row {
  line: number;
  cells: string[];
}

/** Reads a table of one kind as if it were that list in a directory file. An empty cell says nothing. */
export function readCsv(text: string, file: string): Document<DirectoryFile> {
  const [header = { line: 1, cells: [] }, ...rows] = rowsOf(text, file);
  const { kind, columns } = readHeader(header.cells, file, header.line);

  const locate: Locate = ([, index, key], problem) => {
    const heading = columns.find((column) => column.key === key)?.heading ?? key;
    return {
      file,
      line: rows[Number(index)]?.line ?? header.line,
      path: heading ? [heading] : [],
      ...problem,
    };
  };

  const message = 'The cells of this row do not match the headings. Put a value with a comma in quotes.';
  const misshapen = rows.filter(
    ({ cells }) =>
      cells.length <= columns.findLastIndex(({ heading }) => heading) ||
      cells.some((cell, index) => cell && !columns[index]?.heading),
  );
  if (misshapen.length > 0)
    throw mistakesError(misshapen.map(({ line }) => ({ file, line, path: [], message })));

  const tree = { [kind]: rows.map(({ cells }) => entryOf(cells, columns)) };
  return { ...validate(tree, directorySchema, locate), locate };
}

function rowsOf(text: string, file: string): Row[] {
  const rows: Row[] = [];
  let line = 1;
  try {
    parse(text, {
      delimiter: delimiterOf(text),
      relax_column_count: true,
      relax_quotes: true,
      trim: true,
      on_record(record: string[], { lines }) {
        const cells = record.map((cell) => cell.trim());
        if (cells.some(Boolean)) rows.push({ line, cells });
        line = lines + 1;
        return null;
      },
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const message = 'A quote in this row is not closed, or one inside a value is not doubled.';
    throw mistakesError([{ file, line, path: [], message }]);
  }
  return rows;
}

/** Excel writes semicolons where the comma is the decimal sign, and tabs in "Unicode text". */
function delimiterOf(text: string): string {
  const header = /\S.*/.exec(text)?.[0].replace(/"[^"]*"/g, '') ?? '';
  const count = (sign: string): number => header.split(sign).length;
  return [',', ';', '\t'].reduce((best, sign) => (count(sign) > count(best) ? sign : best));
}

function entryOf(cells: string[], columns: Column[]): object {
  const entry: Record<string, unknown> = {};
  const fields: [string, Written][] = [];
  for (const [index, { heading, key }] of columns.entries()) {
    const cell = cells[index];
    if (!cell) continue;
    if (key === undefined) fields.push([heading, new Written(cell, cell)]);
    else if (key === 'roles') entry[key] = cell.split(/\s*;\s*/).filter(Boolean);
    else if (key === 'active' || key === 'internal') entry[key] = new Written(cell, FLAGS.get(cell) ?? cell);
    else entry[key] = new Written(cell, cell);
  }
  return fields.length > 0 ? { ...entry, fields: Object.fromEntries(fields) } : entry;
}

const FLAGS = new Map([
  ['1', true],
  ['0', false],
]);
