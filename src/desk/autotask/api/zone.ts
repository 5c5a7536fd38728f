import { z } from 'zod';
import { isSafeZoneUrl, type AutotaskConnection } from '../../../config/connections/autotask.ts';
import { messageOf } from '../../../platform/errors.ts';
import { bodyOf, shaped } from './answer.ts';
import { NotSent } from './errors.ts';
import { exchange } from './http.ts';

export interface Zone {
  /** Ends in `V1.0/`. */
  api: URL;
  /** Where people sign in. */
  web: string | null;
}

const zoneSchema = z.object({
  url: z.string(),
  webUrl: z
    .url({ protocol: /^https?$/ })
    .nullable()
    .catch(null),
});

const versioned = (url: string): URL => new URL(`${url.replace(/(\/v1\.0)?\/*$/i, '')}/V1.0/`);

const isAutotask = ({ hostname }: URL): boolean => hostname.endsWith('.autotask.net');

/** Asks where the tenant lives. The question carries no secret, and the answer decides who is sent it. */
export async function findZone({ zoneUrl, user, timeout }: AutotaskConnection): Promise<Zone> {
  const asked = new URL(`zoneInformation?user=${encodeURIComponent(user)}`, versioned(zoneUrl));
  const { url, webUrl } = await exchange({ method: 'GET', url: asked, timeoutMs: timeout })
    .then((answer) => shaped(zoneSchema, bodyOf(answer), 'a zone'))
    .catch((error: unknown) => {
      if (error instanceof NotSent) throw error;
      throw new NotSent(`Cannot find the Autotask zone of ${user}: ${messageOf(error)}`, { cause: error });
    });

  const api = isSafeZoneUrl(url) ? versioned(url) : null;
  if (!api || !(api.hostname === asked.hostname || (isAutotask(api) && isAutotask(asked)))) {
    throw new NotSent(
      `${asked.host} names the zone ${messageOf(url)}, which is not trusted with the secret.`,
    );
  }
  return { api, web: webUrl };
}
