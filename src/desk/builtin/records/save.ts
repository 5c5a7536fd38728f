// Each takes `(database, id, input)`, creates a record if `id` is null, and otherwise sets what is given.

export {
  companySchema,
  contactSchema,
  deviceSchema,
  saveCompany,
  saveContact,
  saveDevice,
} from './save-company.ts';
export { projectSchema, saveProject, saveTask, taskSchema } from './save-project.ts';
export { saveTechnician, technicianSchema } from './save-technician.ts';
