import { MAX_MAIL_BYTES } from '../limits.ts';
import { Cursor } from './cursor.ts';

/** What the window holds at the start (MS-OXRTFCP 2.1.2.1). */
const PRELOADED =
  '{\\rtf1\\ansi\\mac\\deff0\\deftab720{\\fonttbl;}{\\f0\\fnil \\froman \\fswiss \\fmodern \\fscript ' +
  '\\fdecor MS Sans SerifSymbolArialTimes New RomanCourier{\\colortbl\\red0\\green0\\blue0\r\n' +
  '\\par \\pard\\plain\\f0\\fs20\\b\\i\\u\\tab\\tx';
const WINDOW = 4096;
/** Two bytes stand for 17 at most. */
const MAX_EXPANSION = 9;

export function decompressRtf(bytes: Buffer): Buffer {
  const header = new Cursor(bytes);
  header.take(4);
  const size = header.uint(4);
  const method = header.take(4).toString('latin1');
  header.take(4);
  const input = header.rest;
  if (method === 'MELA') return input;
  if (method !== 'LZFu' || size > input.length * MAX_EXPANSION) throw new Error('its RTF body is damaged');
  if (size > MAX_MAIL_BYTES) throw new Error('its RTF body is too large');

  const output = Buffer.alloc(PRELOADED.length + size);
  let written = output.write(PRELOADED, 'latin1');
  for (let at = 0, flags = 1; at < input.length && written < output.length; flags >>= 1) {
    // The ninth bit marks when the eight flags are used up.
    if (flags === 1) flags = input.readUInt8(at++) | 0x100;
    if (at + (flags & 1) >= input.length) break;
    if (flags & 1) {
      const reference = input.readUInt16BE(at);
      at += 2;
      const distance = (written - (reference >> 4)) & (WINDOW - 1);
      if (distance === 0) break;
      const end = Math.min(written + (reference & 15) + 2, output.length);
      for (; written < end; written++) output[written] = output[written - distance] ?? 0;
    } else {
      output[written++] = input.readUInt8(at++);
    }
  }
  return output.subarray(PRELOADED.length, written);
}
