import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { z } from 'zod';
import {
  deleteDefinition,
  restoreDefinition,
  saveDefinition,
  type Change,
} from '../../../pipeline/definitions/change.ts';
import type { KindName } from '../../../pipeline/definitions/kinds.ts';

const versionNumber = z.coerce.number().int().min(0).max(1e9);
const changeForm = z.object({
  name: z
    .string()
    .trim()
    .regex(/^\P{Cc}*$/u),
  base: versionNumber,
});

/** How one kind of definition is edited. */
export interface Editor {
  kind: KindName;
  /** Its forms go to `save`, `delete` and `restore` under this path. */
  path: string;
  /** Where to go after a delete. */
  home: string;
  pageOf(name: string): string;
  /** The definition that the form describes. */
  read(request: FastifyRequest): unknown;
}

/** The routes that every kind of definition has. */
export function changeRoutes(app: FastifyInstance, editor: Editor): void {
  const { kind, path } = editor;

  function route(
    action: string,
    done: string,
    act: (request: FastifyRequest, change: Change) => Promise<number>,
  ): void {
    app.post(
      `${path}/${action}`,
      { config: { access: 'admin' } },
      async (request, reply): Promise<FastifyReply> => {
        const { name, base } = changeForm.parse(request.body);
        const version = await act(request, { kind, name, base, author: request.actor.name });
        await request.audit(`${kind}.${action}`, `${kind} ${name}`, `version ${version}`);
        return reply.done(action === 'delete' ? editor.home : editor.pageOf(name), done);
      },
    );
  }

  route('save', 'Saved. It applies from now on.', async (request, change) =>
    saveDefinition(request.services, change, await editor.read(request)),
  );
  route('delete', 'Deleted. Its versions are kept.', ({ services }, change) =>
    deleteDefinition(services, change),
  );
  route('restore', 'Restored. It applies from now on.', ({ services, body }, change) =>
    restoreDefinition(services, change, z.object({ version: versionNumber }).parse(body).version),
  );
}

/** A form's text, where an empty field is one that is left out. */
export const optionalText = z
  .string()
  .optional()
  .transform((text) => text?.replaceAll('\r\n', '\n').trim() || undefined);
