import { z } from 'zod';
import { isBranch } from '../../config/document/written.ts';
import { duration, size } from '../../config/values.ts';
import { MINUTE } from '../../platform/time.ts';
import { defineAction } from '../action.ts';
import { call, jsonIn, onErrorKey, urlKey, USUAL_TERMS } from '../http/call.ts';
import { formKey, hasOneBody, messageKeys, writeMessage } from '../http/message.ts';

const METHODS = ['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE', 'OPTIONS'] as const;

/** The fields of RFC 6749, 5.1 and their like. */
const SECRET_FIELD = /^((access|refresh|id)_?)?token$|^(client_?)?secret$|^password$|^api_?key$/i;

const sampleAnswer = z
  .strictObject({ status: z.int().default(200), body: z.string().default(''), json: z.unknown().optional() })
  .transform(({ status, body, json }) => ({
    status,
    headers: {},
    body: json === undefined ? body : JSON.stringify(json),
  }));

export const httpRequest = defineAction({
  name: 'http-request',
  acts: true,
  settings: z
    .strictObject({
      /** Left out, it is POST with a body and GET without. */
      method: z.string().toUpperCase().pipe(z.enum(METHODS)).optional(),
      url: urlKey,
      ...messageKeys,
      form: formKey,
      timeout: duration
        .refine((ms) => ms > 0 && ms <= 2 * MINUTE, 'Expected 1ms to 2m')
        .default(USUAL_TERMS.timeout),
      maxSize: size
        .refine((bytes) => bytes <= 20 * 2 ** 20, 'Expected 20MB at most')
        .default(USUAL_TERMS.maxSize),
      allowErrors: z.boolean().default(false),
      onError: onErrorKey,
      inTest: sampleAnswer.optional(),
    })
    .refine(hasOneBody, 'Expected only one of json, body and form'),

  async run(settings, step) {
    const message = writeMessage(settings, step.scope);
    const method = settings.method ?? (message.body === undefined ? 'GET' : 'POST');
    const answer = await call(step, { ...message, method, url: settings.url(step.scope) }, settings);
    const json = jsonIn(answer.body);
    for (const [name, field] of Object.entries(isBranch(json) ? json : {})) {
      if (SECRET_FIELD.test(name) && typeof field === 'string') step.hide(field);
    }
    return { ...answer, json };
  },
});
