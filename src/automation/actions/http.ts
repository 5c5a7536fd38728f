import { z } from 'zod';
import { duration, size } from '../../config/values.ts';
import { MINUTE } from '../../platform/time.ts';
import { defineAction } from '../action.ts';
import { call, jsonIn, USUAL_TERMS } from '../http/call.ts';
import { formKey, hasOneBody, messageKeys, writeMessage } from '../http/message.ts';
import { textIn } from '../language/schemas.ts';

const METHODS = ['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE', 'OPTIONS'] as const;

export const httpRequest = defineAction({
  name: 'http-request',
  settings: z
    .strictObject({
      /** Left out, it is POST with a body and GET without. */
      method: z.string().toUpperCase().pipe(z.enum(METHODS)).optional(),
      url: textIn('url'),
      ...messageKeys,
      form: formKey,
      timeout: duration
        .refine((ms) => ms > 0 && ms <= 2 * MINUTE, 'Expected 1ms to 2m')
        .default(USUAL_TERMS.timeout),
      maxSize: size
        .refine((bytes) => bytes <= 20 * 2 ** 20, 'Expected 20MB at most')
        .default(USUAL_TERMS.maxSize),
      allowErrors: z.boolean().default(false),
    })
    .refine(hasOneBody, 'Expected only one of json, body and form'),

  async run(settings, step) {
    const message = writeMessage(settings, step.scope);
    const method = settings.method ?? (message.body === undefined ? 'GET' : 'POST');
    const answer = await call(step, { ...message, method, url: settings.url(step.scope) }, settings);
    return { ...answer, json: jsonIn(answer.body) };
  },
});
