import { z } from 'zod';
import { label, mailAddress } from './values.ts';

const line = label.max(200, 'Expected at most 200 characters').regex(/^\P{Cc}*$/u, 'Expected one line');

/** The "#" may be left out, since YAML takes it for the start of a comment. */
const colour = label
  .regex(/^#?[\da-f]{6}$/i, 'Expected six hex digits, such as "#1a73e8"')
  .transform((text) => `#${text.slice(-6).toLowerCase()}`);

/** The logo is a path in the config file, and the picture itself in the console. */
export const brandingSchema = (logo: z.ZodType<string | Buffer, string>) =>
  z.strictObject({
    fromName: line.optional(),
    replyTo: mailAddress.optional(),
    company: line.optional(),
    colour: colour.optional(),
    footer: label.max(2000, 'Expected at most 2,000 characters').optional(),
    logo: logo.optional(),
  });

export type Branding = z.output<ReturnType<typeof brandingSchema>>;
