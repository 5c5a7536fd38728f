import { z } from 'zod';
import { valueAt } from '../../../config/document/written.ts';
import { KINDS, mailboxSchema, type Kind } from '../../../config/mailbox.ts';
import { sourceSchema } from '../../../config/source.ts';
import { checkbox, input } from '../../view/forms.ts';
import { attributes, html, type Html } from '../../view/html.ts';
import { badge, card } from '../../view/parts.ts';
import { readFields, showField, type Field } from './fields.ts';
import {
  defaultFields,
  FURTHER,
  GENERAL,
  KIND_TITLES,
  noticeFields,
  sourceFields,
  type Offers,
} from './mailbox-fields.ts';

const DEFAULTS = {
  ...mailboxSchema.omit({ address: true }).parse({}),
  source: sourceSchema.omit({ connection: true }).parse({}),
};

const takes = (mailbox: unknown, kind: Kind): boolean => {
  const settings = valueAt(mailbox, [kind]);
  return settings !== false && settings !== null;
};

/** `mailbox` is as it was saved, or as it was read from the file. `earlier` are its versions, newest first. */
export function mailboxFields(
  mailbox: unknown,
  offers: Offers,
  { isNew, earlier }: { isNew: boolean; earlier: unknown[] },
): Html {
  function show(fields: Field[], given = mailbox): Html {
    const shown = (flags: boolean): Html[] =>
      fields
        .filter(({ type }) => (type === 'flag') === flags)
        .map((field) => showField(field, given, DEFAULTS));
    return html`<div class="grid">${shown(false)}</div>${shown(true)}`;
  }

  function kindSection(kind: Kind): Html {
    const on = takes(mailbox, kind);
    // A kind that is off is saved as `false`. Switched on again, it has the settings that it last had.
    const lastOn = [mailbox, ...earlier].find((version) => takes(version, kind));
    const notice = (result: 'success' | 'failure'): Html =>
      html`<fieldset class="stack" aria-label="Notice on ${result}"><h3>Notice on ${result}</h3>${show(noticeFields(kind, result, offers), lastOn)}</fieldset>`;
    return html`<details${attributes({ open: kind === 'ticket' })}>
      <summary>${KIND_TITLES[kind]} ${!on && badge('Off')}</summary>
      <fieldset class="stack mail-kind" aria-label="${KIND_TITLES[kind]}">
        ${checkbox('Take this kind of mail', kind, on)}${show(defaultFields(kind, offers), lastOn)}${notice('success')}${notice('failure')}
      </fieldset>
    </details>`;
  }

  const name =
    isNew &&
    input('Name', 'name', '', { required: true, hint: 'Such as support. It cannot be changed later.' });
  return html`${card('Mailbox', html`${name}${show(GENERAL)}`)} ${card('Source', show(sourceFields(offers)))}
    ${card('Defaults and notices', KINDS.map(kindSection))}
    ${card(null, html`<details><summary>Senders, attachments and more</summary><div class="stack">${show(FURTHER)}</div></details>`)}`;
}

/** The form as the config file would have it. */
export function readMailbox(body: unknown, offers: Offers): Record<string, unknown> {
  const form = z.record(z.string(), z.string()).parse(body);
  const kindFields = (kind: Kind): Field[] => [
    ...defaultFields(kind, offers),
    ...noticeFields(kind, 'success', offers),
    ...noticeFields(kind, 'failure', offers),
  ];
  const source = form['source.connection'] ? sourceFields(offers) : [];
  return {
    ...readFields([...GENERAL, ...source, ...FURTHER, ...KINDS.flatMap(kindFields)], form, DEFAULTS),
    ...Object.fromEntries(KINDS.filter((kind) => !(kind in form)).map((kind) => [kind, false])),
  };
}
