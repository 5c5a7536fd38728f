import { readFile } from 'node:fs/promises';
import type { Branding } from '../config/branding.ts';
import type { Config } from '../config/config.ts';
import { messageOf, UserError } from '../platform/errors.ts';
import { noticeFile, type NoticeFile } from './files.ts';

/** Branding, with its logo read and checked. */
export interface Brand extends Omit<Branding, 'logo'> {
  logo?: NoticeFile;
}

const LARGEST_LOGO = 500 * 1024;

/** The formats that every mail client shows, by their first bytes. */
const SIGNATURES = { png: /^89504e470d0a1a0a/, jpeg: /^ffd8ff/, gif: /^474946383[79]61/ };

export const fromNameOf = ({ branding, notices }: Config): string | undefined =>
  branding?.fromName ?? notices?.fromName;

export async function loadBrand({ logo, ...rest }: Branding = {}): Promise<Brand> {
  if (!logo) return rest;
  return { ...rest, logo: asLogo(typeof logo === 'string' ? await readLogo(logo) : logo) };
}

const readLogo = (path: string): Promise<Buffer> =>
  readFile(path).catch((error: unknown) => {
    throw new UserError(`branding.logo: Cannot read the file: ${messageOf(error)}`);
  });

function asLogo(content: Buffer): NoticeFile {
  if (content.length > LARGEST_LOGO) {
    const size = Math.ceil(content.length / 1024);
    throw new UserError(`branding.logo: The logo has ${size} KB. Use one of up to 500 KB.`);
  }
  const start = content.toString('hex', 0, 8);
  const [format] = Object.entries(SIGNATURES).find(([, signature]) => signature.test(start)) ?? [];
  if (!format) throw new UserError('branding.logo: This is not a PNG, JPEG or GIF. Save the logo as one.');
  return noticeFile({
    name: `logo.${format}`,
    type: `image/${format}`,
    contentId: 'logo@ticketpost',
    content,
  });
}
