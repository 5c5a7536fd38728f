import { namedReport, reportSchema, type ReportBody } from '../../config/reports.ts';
import { UserError } from '../../platform/errors.ts';
import type { DefinitionKind } from './kind.ts';

export const reportKind: DefinitionKind<ReportBody> = {
  schema: reportSchema,
  namesInFile: ({ config }) => config.reports.map(({ name }) => name),
  add: ({ config }, name, body) => ({
    config: { ...config, reports: [...config.reports, namedReport(name, body)] },
  }),

  async checkSave({ desk }, _, { company }) {
    if (company === null || (await desk.reader().companiesNamed([company])).length > 0) return;
    throw new UserError(`The desk has no company "${company}". Give its name in full.`);
  },
};
