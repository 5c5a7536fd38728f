import libmime from 'libmime';
import { oneLine } from '../decode/characters.ts';
import { PROPERTY, type MapiMail, type Properties } from './mapi.ts';

/** The ids of a person's name, and of the properties that may hold their SMTP address. */
const AUTHOR = { name: 0x0042, addresses: [0x5d02, 0x0065] };
const SENDER = { name: 0x0c1a, addresses: [0x5d01, 0x0c1f, 0x5d0a] };
const RECIPIENT = { name: 0x3001, addresses: [0x39fe, 0x3003] };

const TO = 1;
const CC = 2;
const IMPORTANCE = ['low', '', 'high'];

/** The fields that the mail arrived with. Those it lacks, as all sent mail does, come from its properties. */
export function headerOf({ properties, recipients, codePage }: MapiMail): string[] {
  const line = (id: number): string => oneLine(properties.text(id, codePage));
  const recipientsOf = (type: number): string =>
    recipients
      .filter((recipient) => ((recipient.number(PROPERTY.recipientType) ?? TO) & 15) === type)
      .map((recipient) => personOf(recipient, RECIPIENT, codePage))
      .filter(Boolean)
      .join(',\r\n ');
  const date = properties.date(PROPERTY.sentAt) ?? properties.date(PROPERTY.deliveredAt);
  const made = {
    From: personOf(properties, AUTHOR, codePage) || personOf(properties, SENDER, codePage),
    To: recipientsOf(TO),
    Cc: recipientsOf(CC),
    Subject: libmime.encodeWords(line(PROPERTY.subject), 'B', 52),
    Date: date?.toUTCString().replace('GMT', '+0000'),
    'Message-ID': line(PROPERTY.messageId),
    'In-Reply-To': line(PROPERTY.inReplyTo),
    References: line(PROPERTY.references),
    Importance: IMPORTANCE[properties.number(PROPERTY.importance) ?? 1],
  };

  const kept = transportFields(properties.text(PROPERTY.transportHeaders, codePage));
  const keptNames = new Set(kept.map((field) => field.slice(0, field.indexOf(':')).toLowerCase()));
  const missing = Object.entries(made).filter(([name, value]) => value && !keptNames.has(name.toLowerCase()));
  return [...kept, ...missing.map(([name, value]) => `${name}: ${value}`)];
}

/** Less the fields that describe the MIME body, which Outlook did not keep. */
function transportFields(text: string): string[] {
  const [header = ''] = text.replace(/\r\n?/g, '\n').trimStart().split('\n\n', 1);
  return header
    .split(/\n(?![ \t])/)
    .filter((field) => /^[!-9;-~]+:/.test(field))
    .filter((field) => !/^(content-(type|transfer-encoding|disposition|length)|mime-version):/i.test(field))
    .map((field) => field.trimEnd().replaceAll('\n', '\r\n'));
}

/** Empty when there is only Exchange's own kind of address, such as `/O=ACME/CN=DANA`. */
function personOf(properties: Properties, ids: typeof AUTHOR, codePage: number | undefined): string {
  const line = (id: number): string => oneLine(properties.text(id, codePage));
  const address = ids.addresses.map(line).find((each) => /^(?!\/o=)[^\s@<>]+@[^\s@<>]+$/i.test(each));
  if (!address) return '';
  const name = line(ids.name);
  const phrase = /^[ -~]*$/.test(name) ? JSON.stringify(name) : libmime.encodeWord(name, 'B', 52);
  return name ? `${phrase} <${address}>` : address;
}
