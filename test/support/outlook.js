import { burn } from '@kenjiuno/msgreader/lib/Burner.js';

// Builds Outlook's two formats. Properties are given as { tag: value }, where a tag is an id and a type.

export function uint(value, length = 4) {
  const bytes = Buffer.alloc(length);
  bytes.writeUIntLE(value, 0, length);
  return bytes;
}

const join = (...pieces) => Buffer.concat(pieces.flat(Infinity));
const bytesOf = (value) => (typeof value === 'string' ? Buffer.from(value, 'utf16le') : value);

export const storedRtf = (rtf) =>
  join(uint(rtf.length + 12), uint(rtf.length), Buffer.from(`MELA\0\0\0\0${rtf}`));

export function propertyList(properties) {
  const entries = Object.entries(properties).map(([tag, value]) => {
    if (typeof value === 'number') return [uint(+tag), uint(value)];
    const bytes = bytesOf(value);
    return [uint(+tag), uint(1), uint(bytes.length), bytes, Buffer.alloc(-bytes.length & 3)];
  });
  return join(uint(entries.length), entries);
}

export function tnef(...attributes) {
  const checksum = (data) => uint(data.reduce((sum, byte) => sum + byte, 0) & 0xffff, 2);
  const written = attributes.map(([id, data]) => [
    uint(1, 1),
    uint(id),
    uint(data.length),
    data,
    checksum(data),
  ]);
  return join(uint(0x223e9f78), uint(1, 2), written);
}

/** A tag of the object type holds an embedded mail. */
export function msg(mail) {
  const entries = [{ name: 'Root Entry', type: 5, length: 0, children: [] }];
  const add = (parent, entry) => (parent.children.push(entries.push(entry) - 1), entry);
  const addFolder = (parent, name) => add(parent, { name, type: 1, length: 0, children: [] });
  const addFile = (parent, name, bytes) =>
    add(parent, { name, type: 2, length: bytes.length, binaryProvider: () => new Uint8Array(bytes) });
  const hex = (number) => Number(number).toString(16).toUpperCase().padStart(8, '0');

  function fill(folder, { recip = [], attach = [], ...properties }, headerBytes) {
    const fixed = [Buffer.alloc(headerBytes)];
    for (const [tag, value] of Object.entries(properties)) {
      const name = `__substg1.0_${hex(tag)}`;
      if (typeof value === 'number') fixed.push(uint(+tag), uint(6), uint(value), uint(0));
      else if (name.endsWith('000D')) fill(addFolder(folder, name), value, 24);
      else addFile(folder, name, bytesOf(value));
    }
    addFile(folder, '__properties_version1.0', join(fixed));
    for (const [kind, list] of Object.entries({ recip, attach })) {
      list.forEach((each, index) => fill(addFolder(folder, `__${kind}_version1.0_#${hex(index)}`), each, 8));
    }
  }
  fill(entries[0], mail, 32);
  return Buffer.from(burn(entries));
}
