import { escapeByte, type Codec } from './codec';

/**
 * Beyond ASCII, Node.js transcodes about three times as fast as `TextDecoder` decodes. Electron is left
 * out: it ends the process over a buffer from outside its sandbox, and no test here can run in it.
 */
const host = (globalThis as { process?: Partial<NodeJS.Process> }).process;
const native = host?.versions?.electron ? undefined : host?.getBuiltinModule?.('buffer');

/** The length of the valid UTF-8 sequence at `index`, or 0. */
function sequenceLength(bytes: Uint8Array, index: number): number {
  const lead = bytes[index];
  if (lead < 0x80) return 1;
  if (lead < 0xc2 || lead > 0xf4) return 0;
  const length = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  const low = lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80;
  const high = lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : 0xbf;
  if (!(bytes[index + 1] >= low && bytes[index + 1] <= high)) return 0;
  for (let i = 2; i < length; i++) if ((bytes[index + i] & 0xc0) !== 0x80) return 0;
  return length;
}

export function utf8(): Codec {
  const decoder = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
  const escaping = (bytes: Uint8Array): string => {
    const parts: string[] = [];
    for (let start = 0, i = 0; start < bytes.length; start = ++i) {
      for (let length; i < bytes.length && (length = sequenceLength(bytes, i)) > 0;) i += length;
      if (i > start) parts.push(decoder.decode(bytes.subarray(start, i)));
      if (i < bytes.length) parts.push(escapeByte(bytes[i]));
    }
    return parts.join('');
  };
  return {
    boundary(bytes) {
      for (let i = bytes.length - 1; i >= 0 && i >= bytes.length - 3 && bytes[i] >= 0x80; i--) {
        if (bytes[i] >= 0xc0) return sequenceLength(bytes, i) > 0 ? bytes.length : i;
      }
      return bytes.length;
    },
    decode(bytes) {
      if (native && !native.isAscii(bytes) && native.isUtf8(bytes))
        return native.transcode(bytes, 'utf8', 'utf16le').toString('utf16le');
      try {
        return decoder.decode(bytes);
      } catch {
        return escaping(bytes);
      }
    },
  };
}
