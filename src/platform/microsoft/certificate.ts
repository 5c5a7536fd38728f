import { createPrivateKey, X509Certificate } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { messageOf } from '../errors.ts';
import { MicrosoftOutage } from './outage.ts';

/** The paths of two PEM files. */
export interface CertificateFiles {
  cert: string;
  key: string;
}

/** Reads the pair into the form that MSAL signs with. */
export async function readCertificate(
  files: CertificateFiles,
): Promise<{ thumbprintSha256: string; privateKey: string }> {
  const certificate = await readPem(files.cert, 'certificate', (pem) => new X509Certificate(pem));
  const key = await readPem(files.key, 'private key', createPrivateKey);
  if (key.asymmetricKeyType !== 'rsa' || !certificate.checkPrivateKey(key)) {
    throw new MicrosoftOutage(
      `${files.key} is not the RSA key of the certificate ${files.cert}`,
      'Set certificate.cert and certificate.key to an RSA certificate and the key that it was made with.',
    );
  }
  return {
    thumbprintSha256: certificate.fingerprint256.replaceAll(':', ''),
    privateKey: key.export({ type: 'pkcs8', format: 'pem' }).toString(),
  };
}

async function readPem<T>(path: string, what: string, parse: (pem: Buffer) => T): Promise<T> {
  try {
    return parse(await readFile(path));
  } catch (error) {
    throw new MicrosoftOutage(
      `Cannot read the ${what} ${path}: ${messageOf(error)}`,
      'Set certificate.cert and certificate.key to PEM files that this user can read, with no passphrase on the key.',
    );
  }
}
