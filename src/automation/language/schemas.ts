import { z } from 'zod';
import { UserError } from '../../platform/errors.ts';
import type { Scope } from '../action.ts';
import type { Place } from './escaping.ts';
import { compileExpression } from './expression.ts';
import { compilePattern } from './pattern.ts';
import { compileText, compileValue } from './template.ts';
import { notingReads } from './variables.ts';

// Each schema compiles what it reads, so that a mistake shows when a rule is loaded or saved.

function reporting<Given, Compiled>(compile: (given: Given) => Compiled) {
  return (given: Given, context: z.RefinementCtx): Compiled => {
    try {
      return compile(given);
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      context.addIssue(error.message);
      return z.NEVER;
    }
  };
}

/** YAML reads `{{name}}` without quotes as keys and values. Text from a Mac may have its accents apart. */
const source = z.string({ error: 'Expected text. If it starts with {{, put it in quotes' }).normalize();

export type Condition = ((scope: Scope) => boolean) & { source: string; reads: string[][] };

function compileCondition(given: string): Condition {
  const [holds, reads] = notingReads(() => compileExpression(given));
  return Object.assign(holds, { source: given, reads });
}

/** An expression, such as `email.subject contains "failed"`. */
export const condition = source.transform(reporting(compileCondition));

/** A template whose values are escaped for that place. */
export const textIn = (place: Place): z.ZodType<(scope: Scope) => string, string> =>
  source.transform(reporting((given: string) => compileText(given, place)));

export const text = textIn('plain');

/** `/…/flags` */
export const pattern = source.transform(reporting(compilePattern));

/** Any YAML value, whose strings are templates. One that is a lone `{{…}}` keeps that value's type. */
export const value = z
  .unknown()
  .refine((given) => given !== undefined, 'This is missing')
  .transform(reporting(compileTree));

function compileTree(given: unknown): (scope: Scope) => unknown {
  if (typeof given === 'string') return compileValue(given.normalize());
  if (typeof given !== 'object' || given === null) return () => given;
  const branches = Object.entries(given).map(([key, branch]) => [key, compileTree(branch)] as const);
  if (Array.isArray(given)) return (scope) => branches.map(([, branch]) => branch(scope));
  return (scope) => Object.fromEntries(branches.map(([key, branch]) => [key, branch(scope)]));
}
