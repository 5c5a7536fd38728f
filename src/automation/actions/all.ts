import type { Action } from '../action.ts';
import { registerActions } from '../definitions/steps.ts';
import { bounce } from './bounce.ts';
import { DESK_ACTIONS } from './desk/all.ts';
import { invokeMacro } from './invoke-macro.ts';
import { iterate } from './iterate.ts';
import { render } from './render.ts';
import { stopMessage, stopRule } from './stop.ts';

export const ACTIONS: Action[] = [
  stopRule,
  stopMessage,
  bounce,
  render,
  iterate,
  invokeMacro,
  ...DESK_ACTIONS,
];

registerActions(ACTIONS);
