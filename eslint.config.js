import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

const base = ['mail', 'platform', 'config'];
const core = [...base, 'desk', 'triage', 'intake', 'notify'];
const features = [...core, 'timesheets', 'reports', 'automation'];

/** What each folder of `src` may import. docs/architecture.md says why. */
const mayImport = {
  mail: [],
  platform: [],
  config: ['platform'],
  desk: base,
  triage: ['mail'],
  intake: base,
  notify: base,
  timesheets: core,
  reports: core,
  automation: [...core, 'timesheets'],
  pipeline: features,
  health: core,
  web: [...features, 'pipeline', 'health'],
  cli: [...features, 'pipeline', 'health', 'web'],
};

/** Triage only decides: of these folders it sees the types, and so can reach nothing that writes. */
const mayImportTypes = { triage: ['config', 'desk'] };

const importRules = Object.entries(mayImport).map(([folder, allowed]) => ({
  files: [`src/${folder}/**`],
  rules: {
    '@typescript-eslint/no-restricted-imports': [
      'error',
      {
        patterns: Object.keys(mayImport)
          .filter((other) => other !== folder && !allowed.includes(other))
          .map((other) => ({
            regex: `^(\\.\\./)+${other}/`,
            allowTypeImports: mayImportTypes[folder]?.includes(other) ?? false,
            message: `Imports run one way: ${folder} may not import ${other}.`,
          })),
      },
    ],
  },
}));

export default defineConfig(
  globalIgnores(['dist', 'src/platform/prisma']),
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ['public/**'], languageOptions: { globals: globals.browser } },
  { files: ['test/**'], languageOptions: { globals: globals.jest } },
  {
    files: ['src/**/*.ts'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: { '@typescript-eslint/explicit-module-boundary-types': 'error', eqeqeq: 'error' },
  },
  // A schema's type is whatever zod infers from it.
  { files: ['src/config/**'], rules: { '@typescript-eslint/explicit-module-boundary-types': 'off' } },
  importRules,
);
