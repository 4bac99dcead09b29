import iconv from 'iconv-lite';
import { escapeByte, type Codec } from './codec';
import { iso2022jp } from './iso-2022-jp';
import { utf8 } from './utf-8';

function fromCodes(codes: Uint16Array): string {
  const parts: string[] = [];
  for (let i = 0; i < codes.length; i += 0x2000) {
    parts.push(
      Reflect.apply(String.fromCharCode, undefined, codes.subarray(i, i + 0x2000)) as string,
    );
  }
  return parts.join('');
}

/** UTF-16 and UTF-32. An unpaired surrogate stays one, and the scanner reports that too. */
function wide(width: 2 | 4, littleEndian: boolean): Codec {
  const boundary = (bytes: Uint8Array): number => bytes.length - (bytes.length % width);
  return {
    boundary,
    decode(bytes) {
      const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
      const whole = boundary(bytes);
      const codes = new Uint16Array(whole / 2);
      let length = 0;
      for (let i = 0; i < whole; i += width) {
        const code =
          width === 2 ? view.getUint16(i, littleEndian) : view.getUint32(i, littleEndian);
        if (code > 0x10ffff || (width === 4 && code >> 11 === 0x1b))
          codes[length++] = 0xdc00 + bytes[i];
        else if (code <= 0xffff) codes[length++] = code;
        else {
          codes[length++] = 0xd7c0 + (code >> 10);
          codes[length++] = 0xdc00 + (code & 0x3ff);
        }
      }
      return (
        fromCodes(codes.subarray(0, length)) +
        (whole < bytes.length ? escapeByte(bytes[whole]) : '')
      );
    },
  };
}

const decodeLegacy = (bytes: Uint8Array, name: string): string =>
  iconv.decode(bytes, name, { stripBOM: false });

function singleByte(name: string): Codec | undefined {
  const all = decodeLegacy(
    Uint8Array.from({ length: 256 }, (_, byte) => byte),
    name,
  );
  if (all.length !== 256 || all.slice(0x3c, 0x40) !== '<=>?' || all[0x2b] !== '+') return undefined;
  const table = Uint16Array.from(all, (character, byte) =>
    character === '\ufffd' ? 0xdc00 + byte : character.charCodeAt(0),
  );
  return {
    boundary: (bytes) => bytes.length,
    decode(bytes) {
      const codes = new Uint16Array(bytes.length);
      for (let i = 0; i < bytes.length; i++) codes[i] = table[bytes[i]];
      return fromCodes(codes);
    },
  };
}

type CharacterLength = (lead: number, next: number) => number;

const doubleByte: CharacterLength = (lead) => (lead > 0x80 && lead < 0xff ? 2 : 1);

/** The East Asian encodings, by name without punctuation. */
const MULTI_BYTE: [RegExp, CharacterLength][] = [
  [
    /^(cs|x)?s(hift)?jis$|^mskanji$|31j$|932$/,
    (lead) => ((lead > 0x80 && lead < 0xa0) || lead >= 0xe0 ? 2 : 1),
  ],
  [/^eucjp$/, (lead, next) => (lead === 0x8f ? 3 : doubleByte(lead, next))],
  [
    /gb18030$/,
    (lead, next) => (lead > 0x80 && next >= 0x30 && next <= 0x39 ? 4 : doubleByte(lead, next)),
  ],
  [/gbk$|gb2312|^euccn$|^chinese$|936$|euckr$|ksc5601|^korean$|949$|big5|950$/, doubleByte],
];

function multiByte(name: string, lengthOf: CharacterLength): Codec {
  return {
    boundary(bytes) {
      // A byte below 0x30 is never part of a longer character.
      let i = bytes.findLastIndex((byte) => byte < 0x30) + 1;
      for (
        let length;
        i < bytes.length && i + (length = lengthOf(bytes[i], bytes[i + 1])) <= bytes.length;
      )
        i += length;
      return i;
    },
    decode(bytes) {
      const text = decodeLegacy(bytes, name);
      if (!text.includes('\ufffd')) return text;
      let escaped = '';
      for (let i = 0; i < bytes.length;) {
        const length = lengthOf(bytes[i], bytes[i + 1]);
        const character =
          bytes[i] < 0x80
            ? String.fromCharCode(bytes[i])
            : decodeLegacy(bytes.subarray(i, i + length), name);
        const valid = !character.includes('\ufffd') || (length === 4 && character.length === 1);
        escaped += valid ? character : escapeByte(bytes[i]);
        i += valid ? length : 1;
      }
      return escaped;
    },
  };
}

/** An encoding's name in lower case and without punctuation. */
export const encodingKey = (name: string): string => name.toLowerCase().replace(/[^a-z0-9]/g, '');

/** The codec for an encoding's name, if there is one. */
export function codecFor(name: string): Codec | undefined {
  const key = encodingKey(name);
  if (key === 'utf8') return utf8();
  if (/^(cs)?iso2022jp1?$/.test(key)) return iso2022jp();
  const unicode = /^utf(16|32)(le|be)?$/.exec(key);
  if (unicode) return wide(unicode[1] === '16' ? 2 : 4, unicode[2] === 'le');
  if (/^(utf|ucs|cesu|unicode)/.test(key) || !iconv.encodingExists(name)) return undefined;
  const lengthOf = MULTI_BYTE.find(([pattern]) => pattern.test(key))?.[1];
  return lengthOf ? multiByte(name, lengthOf) : singleByte(name);
}
