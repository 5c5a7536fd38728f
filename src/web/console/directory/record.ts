import type { FastifyInstance, FastifyRequest } from 'fastify';
import { z } from 'zod';
import { searchDirectory } from '../../../desk/builtin/records/directory.ts';
import { UserError } from '../../../platform/errors.ts';
import { url } from '../../view/html.ts';
import { builtinOnly } from '../tickets/builtin-only.ts';
import { filledIn, recordId } from '../tickets/read-form.ts';
import { KINDS, type Kind } from './kinds.ts';
import { recordPage } from './record-page.ts';

/** A field that a form has once comes as a text, and otherwise as a list. */
const repeated = z.preprocess((value) => [value ?? []].flat(), z.array(z.string()));

const Form = z.looseObject({
  active: z.string().optional(),
  defaultRole: z.string().default(''),
  roles: repeated,
  fieldName: repeated,
  fieldValue: repeated,
});

function inputOf({ keys }: Kind, body: unknown): Record<string, unknown> {
  const { active, defaultRole, roles, fieldName, fieldValue, ...rest } = Form.parse(body);
  const fields = fieldName.map((name, index) => [name.trim(), fieldValue[index] ?? ''] as const);
  if (fields.some(([name, value]) => !name && value)) throw new UserError('Give the new field a name.');
  return {
    ...(keys.includes('web') && { web: null }),
    ...filledIn(rest),
    active: Boolean(active),
    ...(keys.includes('roles')
      ? { roles: [defaultRole, ...roles].filter(Boolean) }
      : { fields: Object.fromEntries(fields.filter(([name]) => name)) }),
  };
}

const idIn = ({ params }: FastifyRequest): number | null =>
  z.object({ id: recordId.optional() }).parse(params).id ?? null;

export function recordRoutes(app: FastifyInstance): void {
  for (const kind of KINDS) {
    const { path, one, editor } = kind;

    app.get(`/${path}/new`, builtinOnly('Directory', editor), async (request, reply) =>
      reply.page(await recordPage(request, kind, null)),
    );

    app.get(`/${path}/:id`, builtinOnly('Directory', 'viewer'), async (request, reply) => {
      const id = idIn(request);
      const [record] = id ? await searchDirectory(request.services.database, path, { id }) : [];
      return record ? reply.page(await recordPage(request, kind, record)) : reply.callNotFound();
    });

    for (const route of [`/${path}`, `/${path}/:id`]) {
      app.post(route, builtinOnly('Directory', editor), async (request, reply) => {
        const id = idIn(request);
        const saved = await kind.save(request.services.database, id, inputOf(kind, request.body));
        await request.audit(`${one}.${id ? 'update' : 'create'}`, `${one} ${saved.id}`, saved.name);
        return reply.done(url([path, saved.id]), `${saved.name} is saved.`);
      });
    }
  }
}
