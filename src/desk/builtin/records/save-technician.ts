import { z } from 'zod';
import { mailAddress } from '../../../config/values.ts';
import type { Database } from '../../../platform/database.ts';
import type { Technician } from '../../../platform/prisma/client.ts';
import { choose, line, needed, saving, storedAt } from './saving.ts';

export const technicianSchema = z.strictObject({
  name: line.optional(),
  email: line.pipe(mailAddress).optional(),
  active: z.boolean().optional(),
  roles: z.array(line).optional().describe('All that they hold. The first is the default.'),
});

export function saveTechnician(
  database: Database,
  id: number | null,
  { name, email, active, roles }: z.output<typeof technicianSchema>,
): Promise<Technician> {
  return saving(database, `A technician with the address ${email} exists already.`, async (tx) => {
    const stored = await storedAt('technician', id, (where) => tx.technician.findUnique({ where }));
    const data = {
      name: needed(name ?? stored?.name, 'technician', 'name'),
      email: needed(email ?? stored?.email, 'technician', 'email'),
      active,
    };
    const saved = await (stored
      ? tx.technician.update({ where: { id: stored.id }, data })
      : tx.technician.create({ data }));
    if (!roles) return saved;

    const offered = await tx.role.findMany({ orderBy: { position: 'asc' } });
    const held = new Set(roles.map((role) => choose('role', role, offered)));
    await tx.technicianRole.deleteMany({ where: { technicianId: saved.id } });
    await tx.technicianRole.createMany({
      data: [...held].map((roleName, position) => ({ technicianId: saved.id, roleName, position })),
    });
    return saved;
  });
}
