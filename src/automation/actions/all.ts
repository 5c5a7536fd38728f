import type { Action } from '../action.ts';
import { registerActions } from '../definitions/steps.ts';
import { bounce } from './bounce.ts';
import { DESK_ACTIONS } from './desk/all.ts';
import { extractStrings } from './extract-strings.ts';
import { httpRequest } from './http.ts';
import { invokeMacro } from './invoke-macro.ts';
import { iterate } from './iterate.ts';
import { jsonPath } from './json-path.ts';
import { regex } from './regex.ts';
import { render } from './render.ts';
import { set } from './set.ts';
import { respond } from './respond.ts';
import { sendMail } from './send-mail.ts';
import { postSlack } from './slack.ts';
import { stopMessage, stopRule } from './stop.ts';
import { postTeams } from './teams.ts';

export const ACTIONS: Action[] = [
  stopRule,
  stopMessage,
  bounce,
  render,
  set,
  extractStrings,
  regex,
  jsonPath,
  iterate,
  invokeMacro,
  httpRequest,
  postSlack,
  postTeams,
  sendMail,
  respond,
  ...DESK_ACTIONS,
];

registerActions(ACTIONS);
