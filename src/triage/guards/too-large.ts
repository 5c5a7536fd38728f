import { fail, pass } from '../verdict.ts';
import type { Guard } from './guard.ts';

export const tooLarge: Guard = ({ excess }) =>
  excess
    ? fail('too-large', excess, 'Send it again with fewer or smaller files, or with a link to them.')
    : pass;
