import formbody from '@fastify/formbody';
import multipart from '@fastify/multipart';
import type { FastifyInstance, FastifyRequest } from 'fastify';

const MB = 1024 * 1024;
const LIMITS = { fieldSize: 10 * MB, files: 10, parts: 500 };
/** For all parts together, unless the route has a larger `bodyLimit`. */
const LARGEST_UPLOAD = 64 * MB;

export interface Upload {
  name: string;
  type: string;
  content: Buffer;
}

/** Both kinds of form end up in `request.body`. A name that is repeated gives a list. */
export async function readForms(app: FastifyInstance): Promise<void> {
  await app.register(formbody);
  await app.register(multipart, { limits: LIMITS });
  app.addHook('preValidation', async (request) => {
    if (request.isMultipart() && !request.is404) request.body = await readParts(request);
  });
}

const tooLarge = (): Error => Object.assign(new Error('That is too large to upload.'), { statusCode: 413 });

async function readParts(request: FastifyRequest): Promise<Record<string, unknown>> {
  const { bodyLimit, config } = request.routeOptions;
  // Strangers get only as much memory as the route asks for.
  const most = config.access === 'public' ? bodyLimit : Math.max(bodyLimit, LARGEST_UPLOAD);
  const limits = { fileSize: most, fieldSize: Math.min(most, LIMITS.fieldSize) };
  const fields = new Map<string, unknown[]>();
  const add = (name: string, value: unknown): unknown =>
    fields.set(name, [...(fields.get(name) ?? []), value]);
  let size = 0;

  try {
    for await (const part of request.parts({ limits })) {
      if (part.type === 'file') {
        const upload: Upload = { name: part.filename, type: part.mimetype, content: await part.toBuffer() };
        size += upload.content.length;
        if (upload.name) add(part.fieldname, upload);
      } else {
        if (part.valueTruncated) throw tooLarge();
        size += JSON.stringify(part.value).length;
        add(part.fieldname, part.value);
      }
      if (size > most) throw tooLarge();
    }
  } catch (error) {
    // The parser's own errors have no status, though the sender is to blame.
    throw Object.assign(error as Error, { statusCode: (error as { statusCode?: number }).statusCode ?? 400 });
  }
  return Object.fromEntries(
    [...fields].map(([name, values]) => [name, values.length > 1 ? values : values[0]]),
  );
}
