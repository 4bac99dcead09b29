/** RFC 1468 and RFC 2237: seven-bit Japanese, in which an escape sequence chooses the character set. */
import iconv from 'iconv-lite';
import { escapeByte, type Codec } from './codec';

const ESCAPE = 0x1b;

interface CharacterSet {
  /** What follows the escape byte. */
  readonly designation: string;
  readonly width: 1 | 2;
  /** Where EUC-JP has the same set: the bytes before each character, whose own have the high bit set. */
  readonly inEuc?: readonly number[];
}

const ASCII: CharacterSet = { designation: '(B', width: 1 };
const ROMAN: CharacterSet = { designation: '(J', width: 1 };
const KANJI: CharacterSet = { designation: '$B', width: 2, inEuc: [] };
const SETS: readonly CharacterSet[] = [
  ASCII,
  ROMAN,
  KANJI,
  { designation: '$@', width: 2, inEuc: [] },
  { designation: '(I', width: 1, inEuc: [0x8e] },
  { designation: '$(D', width: 2, inEuc: [0x8f] },
];
const LONGEST_SEQUENCE = 4;

const sequenceOf = ({ designation }: CharacterSet): number[] => [
  ESCAPE,
  ...Array.from(designation, (character) => character.charCodeAt(0)),
];

const isGraphic = (byte: number): boolean => byte > 0x20 && byte < 0x7f;

const characters = new Map<string, string | undefined>();

function fromEuc(bytes: number[]): string | undefined {
  const key = bytes.join();
  if (!characters.has(key)) {
    const text = iconv.decode(Uint8Array.from(bytes), 'eucjp');
    characters.set(key, text.includes('\ufffd') ? undefined : text);
  }
  return characters.get(key);
}

/** The character at `index` and its length in bytes. Controls and the space are the same in every set. */
function characterAt(bytes: Uint8Array, index: number, set: CharacterSet): [string, number] {
  const byte = bytes[index];
  if (byte === ESCAPE || byte > 0x7f) return [escapeByte(byte), 1];
  if (set === ROMAN && (byte === 0x5c || byte === 0x7e)) return [byte === 0x5c ? '¥' : '‾', 1];
  if (!set.inEuc || !isGraphic(byte)) return [String.fromCharCode(byte), 1];
  const own = [...bytes.subarray(index, index + set.width)];
  if (own.length < set.width || !own.every(isGraphic)) return [escapeByte(byte), 1];
  const text = fromEuc([...set.inEuc, ...own.map((each) => each | 0x80)]);
  return [text ?? escapeByte(byte), set.width];
}

/** Reads to the end, or if more may follow, up to what is not whole yet. */
function read(bytes: Uint8Array, first: CharacterSet, mayGoOn: boolean) {
  let set = first;
  let text = '';
  let i = 0;
  while (i < bytes.length) {
    const chosen =
      bytes[i] === ESCAPE &&
      SETS.find((each) => sequenceOf(each).every((byte, k) => bytes[i + k] === byte));
    if (chosen) {
      set = chosen;
      i += 1 + chosen.designation.length;
      continue;
    }
    const needed = bytes[i] === ESCAPE ? LONGEST_SEQUENCE : isGraphic(bytes[i]) ? set.width : 1;
    if (mayGoOn && i + needed > bytes.length) break;
    const [character, length] = characterAt(bytes, i, set);
    text += character;
    i += length;
  }
  return { text, set, length: i };
}

function encode(text: string, first: CharacterSet, last: CharacterSet): Uint8Array {
  const bytes: number[] = [];
  let set = first;
  const choose = (next: CharacterSet): void => {
    if (next !== set) bytes.push(...sequenceOf((set = next)));
  };
  for (const character of text) {
    const euc = [...iconv.encode(character, 'eucjp')];
    const shifted = SETS.find(({ inEuc }) => inEuc?.[0] === euc[0]);
    choose(shifted ?? (euc.length === 2 ? KANJI : ASCII));
    bytes.push(...euc.slice(shifted ? 1 : 0).map((byte) => byte & 0x7f));
  }
  choose(last);
  return Uint8Array.from(bytes);
}

export function iso2022jp(set = ASCII): Codec {
  return {
    boundary: (bytes) => read(bytes, set, true).length,
    decode: (bytes) => read(bytes, set, false).text,
    shifts: {
      after: (bytes) => iso2022jp(read(bytes, set, false).set),
      encode: (text, replaced) => encode(text, set, read(replaced, set, false).set),
    },
  };
}
