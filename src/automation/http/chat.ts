import { z } from 'zod';
import { UserError } from '../../platform/errors.ts';
import { defineAction, type Action } from '../action.ts';
import type { Place } from '../language/escaping.ts';
import { textIn } from '../language/schemas.ts';
import { call, onErrorKey, urlKey, USUAL_TERMS } from './call.ts';

interface Chat {
  name: string;
  place: Place;
  /** In characters. The rest is cut off. */
  longest: number;
  payload: (text: string) => unknown;
}

/** An action that posts to a chat's incoming webhook, whose URL is all the credential there is. */
export const chatAction = ({ name, place, longest, payload }: Chat): Action =>
  defineAction({
    name,
    acts: true,
    settings: z.strictObject({ url: urlKey, text: textIn(place), onError: onErrorKey }),
    async run(settings, step) {
      const url = settings.url(step.scope).trim();
      step.hide(url);
      const path = URL.parse(url)?.pathname ?? '/';
      if (path !== '/') step.hide(path);

      const whole = settings.text(step.scope).trim();
      if (!whole) throw new UserError('The text is empty.');
      const text = whole.length > longest ? `${whole.slice(0, longest).toWellFormed()}…` : whole;
      step.remark(text);

      const headers = { 'content-type': 'application/json' };
      const request = { method: 'POST', url, headers, body: JSON.stringify(payload(text)) };
      const { status, error } = await call(step, request, { ...USUAL_TERMS, onError: settings.onError });
      return { status, error };
    },
  });
