/** Appendix F of the XML specification: the encoding from the first bytes and the declaration. */
import type { Range } from '../base/position';
import { createProblem, type Problem } from '../base/problems';
import type { Codec } from './codec';
import { codecFor, encodingKey } from './codecs';
import { Lead } from './sound-text';

/** How a document's bytes become text. */
export interface Decoding {
  readonly encoding: string;
  readonly codec: Codec;
  /** The length of the byte-order mark, which is not part of the text. */
  readonly markLength: number;
  /** Nothing named the encoding, so it is UTF-8 by default. */
  readonly assumed: boolean;
  /** Whoever decodes the file adds its text to this, once and in order. */
  readonly lead: Lead;
  /** The bytes and the declaration disagree. */
  readonly conflict?: (range: Range) => Problem;
}

/** Longer signatures come before those that they start with. -1 is any byte but zero. */
const SIGNATURES = [
  { bytes: [0xef, 0xbb, 0xbf], encoding: 'UTF-8', isMark: true },
  { bytes: [0xff, 0xfe, 0, 0], encoding: 'UTF-32LE', isMark: true },
  { bytes: [0, 0, 0xfe, 0xff], encoding: 'UTF-32BE', isMark: true },
  { bytes: [0xff, 0xfe], encoding: 'UTF-16LE', isMark: true },
  { bytes: [0xfe, 0xff], encoding: 'UTF-16BE', isMark: true },
  { bytes: [-1, 0, 0, 0], encoding: 'UTF-32LE', isMark: false },
  { bytes: [0, 0, 0, -1], encoding: 'UTF-32BE', isMark: false },
  { bytes: [-1, 0, -1, 0], encoding: 'UTF-16LE', isMark: false },
  { bytes: [0, -1, 0, -1], encoding: 'UTF-16BE', isMark: false },
  { bytes: [0x4c, 0x6f, 0xa7, 0x94], encoding: 'EBCDIC', isMark: false },
];

const LONGEST_DECLARATION = 4096;

function requireCodec(name: string): Codec {
  const codec = codecFor(name);
  if (!codec) throw new RangeError(`"${name}" is not an encoding that this parser can read.`);
  return codec;
}

/** Throws a RangeError for a name that `detect` could not honour. */
export function checkEncoding(name: string | undefined): void {
  if (name !== undefined) requireCodec(name);
}

/** `utf16` for all names of UTF-16, and so on. */
const family = (name: string): string =>
  encodingKey(name)
    .replace(/^(iso10646)?ucs2$|^unicode$/, 'utf16')
    .replace(/^(iso10646)?ucs4$/, 'utf32');

/** Whether a later document in the same bytes, which declares this encoding or none, is read rightly. */
export function decodesAlike({ encoding, codec }: Decoding, declared: string | undefined): boolean {
  const actual = encodingKey(encoding);
  if (declared === undefined) return /^utf|ascii$/.test(actual);
  if (actual.startsWith(family(declared)) && /^utf\d/.test(actual)) return true;
  if (actual === encodingKey(declared) || encodingKey(declared).endsWith('ascii')) return true;
  const bytes = Uint8Array.from({ length: 256 }, (_, byte) => byte);
  return codecFor(declared)?.decode(bytes) === codec.decode(bytes);
}

/** Returns nothing if `head` is too short to tell and more bytes follow. */
export function detect(head: Uint8Array, ended: true, override?: string): Decoding;
export function detect(head: Uint8Array, ended: boolean, override?: string): Decoding | undefined;
export function detect(head: Uint8Array, ended: boolean, override?: string): Decoding | undefined {
  if (head.length < 4 && !ended) return undefined;
  const signature = SIGNATURES.find(({ bytes }) =>
    bytes.every((byte, i) => (byte < 0 ? head[i] > 0 : head[i] === byte)),
  );
  const markLength = signature?.isMark ? signature.bytes.length : 0;
  const as = (encoding: string, conflict?: Decoding['conflict'], assumed = false): Decoding => ({
    encoding,
    codec: requireCodec(encoding),
    markLength,
    assumed,
    lead: new Lead(encodingKey(encoding) === 'utf8'),
    conflict,
  });
  const unsupported = (name: string) =>
    as('ISO-8859-1', (range) => createProblem('unsupported-encoding', range, name));
  const actual = signature?.encoding ?? 'UTF-8';
  const fits = (name: string) =>
    encodingKey(actual).startsWith(family(name)) && /^utf\d/.test(family(name));
  if (override !== undefined) return as(markLength > 0 || fits(override) ? actual : override);
  if (actual === 'EBCDIC') return unsupported(actual);

  const { codec } = as(actual);
  const first = head.subarray(markLength, LONGEST_DECLARATION);
  const text = codec.decode(first.subarray(0, codec.boundary(first)));
  const mayGoOn = '<?xml'.startsWith(text.slice(0, 5)) && !text.includes('>');
  if (mayGoOn && !ended && head.length < LONGEST_DECLARATION) return undefined;

  const declared = /^<\?xml\s[^>]*?encoding\s*=\s*["']([A-Za-z][\w.-]*)["'][^>]*(>|$)/.exec(
    text,
  )?.[1];
  if (declared === undefined) {
    const unmarked = signature && markLength === 0 && !text.startsWith('<?');
    return as(
      actual,
      unmarked ? (range) => createProblem('encoding-undeclared', range, actual) : undefined,
      !signature,
    );
  }
  if (fits(declared)) return as(actual);
  if (!signature && !/^utf(16|32)/.test(family(declared)))
    return codecFor(declared) ? as(declared) : unsupported(declared);

  const saved = actual === 'UTF-8' && markLength > 0 ? 'UTF-8 with a byte-order mark' : actual;
  return as(actual, (range) => createProblem('encoding-mismatch', range, declared, saved));
}
