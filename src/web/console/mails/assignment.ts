import type { FastifyRequest } from 'fastify';
import { warnedAbout, type UnplacedMail } from '../../../pipeline/assign-sender.ts';
import type { Dossier } from '../../../pipeline/dossier.ts';
import { button, checkbox, form, input, select, type Choice } from '../../view/forms.ts';
import { html, url, type Html } from '../../view/html.ts';
import { card } from '../../view/parts.ts';

export interface Offer {
  companies: { id: number; name: string }[];
  others: UnplacedMail[];
}

export function assignment(
  request: FastifyRequest,
  { mail, email }: Dossier,
  { companies, others }: Offer,
): Html {
  // In a forward or a relayed mail, the one whom the warning names is not the one in From.
  const address = warnedAbout(mail);
  const person = [email?.from, email?.replyTo, email?.forwardedFrom].find((one) => one?.address === address);
  const choices = companies.map(({ id, name }): Choice => [id, name]);
  const boxes = others.map(({ id, number, title, ambiguous }) =>
    checkbox(`${number} ${title}`, 'others', !ambiguous, { value: id }),
  );
  return card(
    'Assign the sender to a company',
    form(request, url(['mails', mail.id, 'assign']), [
      html`<div class="grid">
        ${select('Company', 'companyId', [['', 'Choose…'], ...choices], null, { required: true })}
        ${input('Name', 'name', person?.name, { required: true })}
        ${input('Address', 'email', address, { required: true, type: 'email' })}
      </div>`,
      boxes.length > 0 &&
        html`<fieldset class="field"><span>Also move these tickets of that address</span>${boxes}</fieldset>`,
      button('Assign and move the ticket', { tone: 'primary' }),
    ]),
  );
}
