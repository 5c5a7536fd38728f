import { readFile } from 'node:fs/promises';
import { PrismaPg } from '@prisma/adapter-pg';
import { bindMigrationAwareSqlAdapterFactory, ColumnTypeEnum } from '@prisma/driver-adapter-utils';
import * as bindings from '@prisma/schema-engine-wasm/schema_engine_bg';
import pg from 'pg';

let engineLoaded;

/** The SQL that would bring the database at `address` in line with a Prisma schema; empty if it is. */
export async function sqlToMatch(schema, address) {
  await (engineLoaded ??= loadEngine());
  const pool = new pg.Pool(address);
  try {
    const adapter = await catalogAdapter(pool);
    const engine = await bindings.SchemaEngine.new(
      { datamodels: [['schema.prisma', schema]] },
      () => {},
      adapter,
    );
    const files = [{ path: 'schema.prisma', content: schema }];
    const { stdout } = await engine.diff({
      from: { tag: 'schemaDatasource', files, configDir: '.' },
      to: { tag: 'schemaDatamodel', files },
      script: true,
      exitCode: null,
      filters: { externalTables: ['public.migration'], externalEnums: [] },
    });
    return stdout.startsWith('-- This is an empty migration') ? '' : `${stdout.trimEnd()}\n`;
  } finally {
    await pool.end();
  }
}

/** The engine reads catalog columns of type "char", which Prisma's adapter refuses. They pass it as text. */
async function catalogAdapter(pool) {
  const { CHAR, TEXT } = pg.types.builtins;
  const charColumns = new Set();

  const query = pool.query.bind(pool);
  pool.query = async (...args) => {
    const result = await query(...args);
    for (const field of result.fields.filter((field) => field.dataTypeID === CHAR)) {
      charColumns.add(field.name);
      field.dataTypeID = TEXT;
    }
    return result;
  };

  const factory = new PrismaPg(pool);
  const adapter = await factory.connect();
  const queryRaw = adapter.queryRaw.bind(adapter);
  adapter.queryRaw = async (statement) => {
    const result = await queryRaw(statement);
    result.columnNames.forEach((name, index) => {
      if (charColumns.has(name)) result.columnTypes[index] = ColumnTypeEnum.Character;
    });
    return result;
  };
  factory.connect = async () => adapter;
  return bindMigrationAwareSqlAdapterFactory(factory);
}

/** By hand, because the package's own entry point needs a bundler. */
async function loadEngine() {
  const file = new URL('../node_modules/@prisma/schema-engine-wasm/schema_engine_bg.wasm', import.meta.url);
  const { instance } = await WebAssembly.instantiate(await readFile(file), {
    './schema_engine_bg.js': bindings,
  });
  globalThis.PRISMA_WASM_PANIC_REGISTRY = { set_message: console.error };
  bindings.__wbg_set_wasm(instance.exports);
  instance.exports.__wbindgen_start();
}
