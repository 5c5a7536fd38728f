import { constants, randomUUID, verify, X509Certificate } from 'node:crypto';

const decode = (part) => JSON.parse(Buffer.from(part, 'base64url'));
const encode = (value) => Buffer.from(JSON.stringify(value)).toString('base64url');

const refuse = (status, code, text) => ({
  status,
  json: {
    error: status === 401 ? 'invalid_client' : 'invalid_request',
    error_description: `AADSTS${code}: ${text} Trace ID: ${randomUUID()}`,
    error_codes: [code],
  },
});

/** Entra's token endpoint, for the client credentials grant. */
export function signIn(tenant, { method, url, headers, body }) {
  const [, tenantId] = /^\/([^/]+)\/oauth2\/v2\.0\/token$/.exec(url.pathname) ?? [];
  if (method !== 'POST' || !tenantId) return { status: 404 };
  const isForm = headers['content-type']?.startsWith('application/x-www-form-urlencoded');
  const form = Object.fromEntries(new URLSearchParams(isForm ? body.toString() : ''));

  if (tenantId !== tenant.tenantId) return refuse(400, 90002, 'No such tenant.');
  if (form.grant_type !== 'client_credentials') return refuse(400, 70003, 'Unsupported grant type.');
  if (form.client_id !== tenant.clientId) return refuse(400, 700016, 'No such application.');
  if (!form.scope?.endsWith('/.default')) return refuse(400, 1002012, 'The scope must end in /.default.');
  if (form.client_assertion) {
    if (!isSignedByApp(tenant, form, url)) return refuse(401, 700027, 'The assertion is not valid.');
  } else if (form.client_secret !== tenant.clientSecret) {
    return refuse(401, 7000215, 'Invalid client secret.');
  } else if (tenant.secretExpired) {
    return refuse(401, 7000222, 'The client secret has expired.');
  }

  const claims = { aud: form.scope.replace('/.default', ''), uti: randomUUID() };
  if (tenant.roles.length > 0) claims.roles = [...tenant.roles];
  const token = `${encode({ typ: 'JWT' })}.${encode(claims)}.signature`;
  tenant.tokens.set(token, claims);
  return { json: { token_type: 'Bearer', expires_in: 3599, access_token: token } };
}

function isSignedByApp(tenant, form, url) {
  if (!tenant.certificate) return false;
  const certificate = new X509Certificate(tenant.certificate);
  const thumbprint = Buffer.from(certificate.fingerprint256.replaceAll(':', ''), 'hex');
  const [header, payload, signature] = form.client_assertion.split('.');
  const claims = decode(payload);
  const key = { key: certificate.publicKey, padding: constants.RSA_PKCS1_PSS_PADDING };
  return (
    form.client_assertion_type === 'urn:ietf:params:oauth:client-assertion-type:jwt-bearer' &&
    decode(header).alg === 'PS256' &&
    decode(header)['x5t#S256'] === thumbprint.toString('base64url') &&
    claims.iss === tenant.clientId &&
    claims.sub === tenant.clientId &&
    claims.aud === `https://${url.host}${url.pathname}` &&
    claims.exp > Date.now() / 1000 &&
    verify('sha256', Buffer.from(`${header}.${payload}`), key, Buffer.from(signature, 'base64url'))
  );
}
