import type { AutotaskConnection } from '../../../config/connections/autotask.ts';
import { bodyOf } from './answer.ts';
import { LoginRefused, NotSent } from './errors.ts';
import { exchange } from './http.ts';
import { findZone, type Zone } from './zone.ts';

export interface ApiRequest {
  method: string;
  /** Relative to the zone, or a whole URL within it. */
  path: string;
  body?: unknown;
  as?: number;
  uploadBytes?: number;
}

/** The way to the tenant: its zone, and our credentials. */
export interface Line {
  zone(): Promise<Zone>;
  call(request: ApiRequest): Promise<unknown>;
}

export function lineTo(connection: AutotaskConnection): Line {
  const { user, secret, integrationCode, timeout } = connection;
  let found: Promise<Zone> | undefined;

  const zone = (): Promise<Zone> =>
    (found ??= findZone(connection).catch((error: unknown) => {
      found = undefined;
      throw error;
    }));

  async function callIn({ api }: Zone, { method, path, body, as }: ApiRequest): Promise<unknown> {
    const url = new URL(path.replace(/^\/+/, ''), api);
    if (url.origin !== api.origin) throw new NotSent(`${url.host} is not the tenant's Autotask zone.`);
    const headers: Record<string, string> = {
      UserName: user,
      Secret: secret,
      ApiIntegrationCode: integrationCode,
    };
    if (as !== undefined) headers.ImpersonationResourceId = String(as);

    const answer = await exchange({ method, url, headers, body, timeoutMs: timeout });
    if (answer.status < 300) return bodyOf(answer);
    // An error's words end up in history and in notices.
    const text = answer.text.replaceAll(secret, '********').replaceAll(integrationCode, '********');
    return bodyOf({ ...answer, text });
  }

  return {
    zone,
    async call(request) {
      const before = await zone();
      try {
        return await callIn(before, request);
      } catch (error) {
        if (!(error instanceof LoginRefused)) throw error;
        // To the zone that a tenant has left, its login is simply wrong.
        found = undefined;
        const now = await zone();
        if (now.api.href === before.api.href) throw error;
        return callIn(now, request);
      }
    },
  };
}
