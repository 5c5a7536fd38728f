import type { ConfidentialClientApplication } from '@azure/msal-node';
import { messageOf } from '../errors.ts';
import { readCertificate, type CertificateFiles } from './certificate.ts';
import { CLOUDS, type Cloud } from './clouds.ts';
import { MicrosoftOutage, TRY_LATER } from './outage.ts';

/** An app registration in Entra, with either a secret or a certificate. */
export interface MicrosoftApp {
  tenantId: string;
  clientId: string;
  clientSecret?: string;
  certificate?: CertificateFiles;
  cloud: Cloud;
  loginUrl?: string;
}

/** Gives a cached token, or with `renew` a new one. Every failure is a `MicrosoftOutage`. */
export type Tokens = (options?: { renew: boolean }) => Promise<string>;

/** App-only tokens for one scope, such as `https://graph.microsoft.com/.default`. */
export function microsoftTokens(app: MicrosoftApp, scope: string): Tokens {
  let client: ConfidentialClientApplication | undefined;
  return async (options) => {
    try {
      client ??= await msalClient(app);
      const result = await client.acquireTokenByClientCredential({
        scopes: [scope],
        skipCache: options?.renew,
      });
      if (!result?.accessToken) throw new Error('the answer held no token');
      return result.accessToken;
    } catch (error) {
      // The next attempt reads the certificate again, so a replaced one needs no restart.
      client = undefined;
      throw outageOf(error);
    }
  };
}

async function msalClient(app: MicrosoftApp): Promise<ConfidentialClientApplication> {
  const { ConfidentialClientApplication } = await import('@azure/msal-node');
  const { tokenEndpoint } = await import('./token-endpoint.ts');
  const login = new URL(app.loginUrl ?? CLOUDS[app.cloud].login);
  const tokenPath = `/${app.tenantId}/oauth2/v2.0/token`;
  // MSAL accepts only an https authority. The request itself goes where `tokenEndpoint` is told.
  const secureOrigin = `https://${login.host}`;
  const authority = `${secureOrigin}/${app.tenantId}`;
  return new ConfidentialClientApplication({
    auth: {
      clientId: app.clientId,
      ...(app.certificate
        ? { clientCertificate: await readCertificate(app.certificate) }
        : { clientSecret: app.clientSecret }),
      authority,
      // Given these two, MSAL makes no discovery calls.
      knownAuthorities: [login.host],
      authorityMetadata: JSON.stringify({
        token_endpoint: secureOrigin + tokenPath,
        authorization_endpoint: `${authority}/oauth2/v2.0/authorize`,
        issuer: `${authority}/v2.0`,
        jwks_uri: `${authority}/discovery/v2.0/keys`,
      }),
    },
    system: { networkClient: tokenEndpoint(login.origin + tokenPath) },
  });
}

function outageOf(error: unknown): MicrosoftOutage {
  const reason = (error as Error).cause ?? error;
  if (reason instanceof MicrosoftOutage) return reason;
  return new MicrosoftOutage(`Microsoft sign-in failed: ${messageOf(error)}`, TRY_LATER);
}
