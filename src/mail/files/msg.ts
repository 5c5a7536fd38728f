import type { CFolder } from '@kenjiuno/msgreader/lib/Reader.js';
import { toMime } from '../tnef/content.ts';
import { MAX_EMBEDDING, Properties, PROPERTY, TYPE, type MapiMail } from '../tnef/mapi.ts';
import { openCompoundFile } from './compound-file.ts';

const FIXED_SIZE_VALUES = '__properties_version1.0';
const EMBEDDED = '__substg1.0_3701000D';
/** The bytes before the first fixed-size value (MS-OXMSG 2.4.1). */
const HEADER = { top: 32, embedded: 24, other: 8 };
const ENTRY_BYTES = 16;
const SIZED_TYPES: number[] = Object.values(TYPE);

/** An Outlook .msg file as MIME. The same file always gives the same bytes. */
export function msgToMime(bytes: Buffer): Buffer {
  try {
    const root = openCompoundFile(bytes);
    if (root.fileNames().includes(FIXED_SIZE_VALUES)) return toMime(mailIn(root, 0));
  } catch (error) {
    // The library throws these, and bare strings, when a link leads outside the file.
    const isStray = !(error instanceof Error) || error instanceof RangeError || error instanceof TypeError;
    const cause = isStray ? 'it is cut short or garbled' : error.message;
    throw new Error(`the Outlook file is damaged (${cause}). Save it from Outlook again`, { cause: error });
  }
  throw new Error('it is an Office document or the like, not an Outlook mail');
}

function mailIn(folder: CFolder, depth: number, outerCodePage?: number): MapiMail {
  if (depth > MAX_EMBEDDING) throw new Error('its mails are nested too deeply');
  const properties = propertiesIn(folder, depth === 0 ? HEADER.top : HEADER.embedded);
  const codePage = properties.number(PROPERTY.messageCodePage) ?? outerCodePage ?? ansiCodePage(properties);
  const foldersOf = (prefix: string): CFolder[] =>
    folder
      .subFolders()
      .filter(({ name }) => name.startsWith(prefix))
      .sort((a, b) => (a.name < b.name ? -1 : 1));

  return {
    properties,
    codePage,
    recipients: foldersOf('__recip_').map((recipient) => propertiesIn(recipient, HEADER.other)),
    attachments: foldersOf('__attach_').map((attachment) => {
      const embedded = attachment.subFolders().find(({ name }) => name === EMBEDDED);
      const isMail = embedded?.fileNames().includes(FIXED_SIZE_VALUES);
      return {
        properties: propertiesIn(attachment, HEADER.other),
        mail: embedded && isMail ? mailIn(embedded, depth + 1, codePage) : undefined,
      };
    }),
  };
}

/** Strings are kept in the Windows code page for the script, not in the charset that the mail travels in. */
function ansiCodePage(properties: Properties): number | undefined {
  const codePage = properties.number(PROPERTY.internetCodePage) ?? 0;
  const windows: Record<number, number> = {
    20866: 1251,
    21866: 1251,
    28592: 1250,
    28595: 1251,
    28597: 1253,
    65001: 0,
  };
  return windows[codePage] ?? codePage;
}

function propertiesIn(folder: CFolder, headerBytes: number): Properties {
  const properties = new Properties();
  const fixed = Buffer.from(folder.readFile(FIXED_SIZE_VALUES) ?? []);
  for (let at = headerBytes; at + ENTRY_BYTES <= fixed.length; at += ENTRY_BYTES) {
    const type = fixed.readUInt16LE(at);
    if (SIZED_TYPES.includes(type)) continue;
    properties.set(fixed.readUInt16LE(at + 2), { type, bytes: fixed.subarray(at + 8, at + ENTRY_BYTES) });
  }
  for (const { name, provider } of folder.fileNameSets()) {
    const [, id, type] = /^__substg1\.0_([\dA-F]{4})([\dA-F]{4})$/i.exec(name) ?? [];
    if (id && type)
      properties.set(parseInt(id, 16), { type: parseInt(type, 16), bytes: Buffer.from(provider()) });
  }
  return properties;
}
