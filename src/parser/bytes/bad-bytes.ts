import iconv from 'iconv-lite';
import { hex } from '../base/describe';
import type { Range } from '../base/position';
import { createProblem, type Problem } from '../base/problems';
import { codecFor, encodingKey } from './codecs';
import type { Decoding } from './detect';
import { ESCAPED, WordTally, firstBadByte } from './sound-text';

/** The byte that a codec could not read and left as this code, or -1. */
export const escapedByte = (code: number): number => (code >> 8 === 0xdc ? code & 0xff : -1);

function share(text: string, script: RegExp): number {
  const foreign = text.replace(/[ -~\s]/g, '');
  return (foreign.match(script)?.length ?? 0) / foreign.length;
}

/** In order of how much a match says. Each test gets text that decoded without a bad byte. */
const CANDIDATES: [name: string, fits: (text: string, bytes: Uint8Array) => boolean][] = [
  ['UTF-8', (text) => /[^ -~\s]/.test(text)],
  ['Shift_JIS', (text) => share(text, /[ぁ-ヿ]/g) > 0.2],
  [
    'windows-1251',
    (text) => share(text, /[а-яё]/g) > 0.6 && /[А-яё]{3}/.test(text) && !/[а-я][А-Я]/.test(text),
  ],
  ['EUC-JP', (text) => share(text, /[ぁ-ヿ]/g) > 0.2],
  ['EUC-KR', (text) => /[가-힣]{2}/.test(text) && share(text, /[가-힣]/g) > 0.9],
  ['GBK', (text, bytes) => /[一-鿿]{2}/.test(text) && hasOnlyHighPairs(bytes)],
  ['Big5', (text) => /[一-鿿]{2}/.test(text) && share(text, /[一-鿿，。、]/g) > 0.9],
  ['Shift_JIS', (text) => /[一-鿿]{2}/.test(text) && share(text, /[一-鿿]/g) > 0.9],
  ['ISO-8859-1', (text) => !/[\x80-\x9f]/.test(text)],
  ['windows-1252', () => true],
];

/** Everyday simplified Chinese has two high bytes to a character, where Big5 often has one. */
function hasOnlyHighPairs(bytes: Uint8Array): boolean {
  let run = 0;
  for (const byte of bytes) {
    if (byte > 0xa0) run++;
    else if (run % 2 === 1 || byte >= 0x80) return false;
  }
  return true;
}

/** The encoding in which the bytes behind `text` make most sense. */
function guessEncoding(text: string, encoding: string): string | undefined {
  const bytes = Uint8Array.from(
    text
      .split(ESCAPED)
      .flatMap((part, i) =>
        i % 2 === 1 ? [escapedByte(part.charCodeAt(0))] : [...iconv.encode(part, encoding)],
      ),
  );
  return CANDIDATES.find(([name, fits]) => {
    const codec = codecFor(name);
    const decoded = codec?.decode(bytes.subarray(0, codec.boundary(bytes))) ?? '';
    return !ESCAPED.test(decoded) && fits(decoded, bytes);
  })?.[0];
}

/** How much text from a bad byte on helps to guess the file's encoding. */
export const EVIDENCE = 1024;

/** The advice for a bad byte among text that another encoding would change. */
const strayByteAdvice = (encoding: string): string =>
  `Other text in the file is valid ${encoding}, so keep the encoding and correct the text here.`;

/** Only a part of the file has been seen, so it names its condition. */
const guessedAdvice = (likely: string, { encoding, assumed }: Decoding): string =>
  `${assumed ? 'The file declares no encoding, and the' : 'The'} text here looks like ${likely}. ` +
  `If the whole file is in that encoding, declare it. If other text is valid ${encoding}, correct only the text here.`;

function changesSoundText(
  evidence: string,
  likely: string,
  { lead, markLength }: Decoding,
): boolean {
  if (markLength > 0) return true;
  if (likely === 'UTF-8') return false;
  return lead.isChangedBy(likely) || new WordTally().add(evidence).isChangedBy(likely);
}

function adviceOn(evidence: string, decoding: Decoding): { advice: string; likely?: string } {
  const key = encodingKey(decoding.encoding);
  const likely = /^utf(16|32)|2022/.test(key)
    ? undefined
    : guessEncoding(evidence, decoding.encoding);
  if (!likely || encodingKey(likely) === key)
    return { advice: 'The file is damaged or cut off here.' };
  if (changesSoundText(evidence, likely, decoding))
    return { advice: strayByteAdvice(decoding.encoding) };
  return { advice: guessedAdvice(likely, decoding), likely };
}

const firstByteOf = (text: string): string =>
  `0x${hex(text.charCodeAt(firstBadByte(text)) & 0xff, 2)}`;

/** The problem with the first bad byte in `text`, where the file is known to be in its encoding. */
export const strayByteProblem = (text: string, encoding: string, range: Range): Problem =>
  createProblem('bad-byte', range, firstByteOf(text), encoding, strayByteAdvice(encoding));

/** The problem with the first bad byte in `text`. */
export function badByteProblem(text: string, decoding: Decoding): (range: Range) => Problem {
  const byte = firstByteOf(text);
  const { advice, likely } = adviceOn(text.slice(0, EVIDENCE), decoding);
  return (range) => ({
    ...createProblem('bad-byte', range, byte, decoding.encoding, advice),
    detail: likely ? { kind: 'likely-encoding', encoding: likely } : undefined,
  });
}
