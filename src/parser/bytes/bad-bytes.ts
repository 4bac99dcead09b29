import iconv from 'iconv-lite';
import { hex } from '../base/describe';
import type { Range } from '../base/position';
import { createProblem, type Problem } from '../base/problems';
import { codecFor, encodingKey } from './codecs';
import type { Decoding } from './detect';

/** The byte that a codec could not read and left as this code, or -1. */
export const escapedByte = (code: number): number => (code >> 8 === 0xdc ? code & 0xff : -1);

const ESCAPED = /((?<![\ud800-\udbff])[\udc00-\udcff])/;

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

export const firstBadByte = (text: string): number => text.search(ESCAPED);

/** The problem with the first bad byte in `text`. */
export function badByteProblem(
  text: string,
  { encoding, assumed }: Decoding,
): (range: Range) => Problem {
  const byte = `0x${hex(text.charCodeAt(firstBadByte(text)) & 0xff, 2)}`;
  const guess = /^utf(16|32)|2022/.test(encodingKey(encoding))
    ? undefined
    : guessEncoding(text.slice(0, EVIDENCE), encoding);
  const likely = guess && encodingKey(guess) !== encodingKey(encoding) ? guess : undefined;
  const why = assumed ? 'The file declares no encoding and looks like' : 'The file looks like';
  const advice = likely
    ? `${why} ${likely}: declare encoding="${likely}", or save it as ${encoding}.`
    : 'The file is damaged or cut off here.';
  return (range) => ({
    ...createProblem('bad-byte', range, byte, encoding, advice),
    detail: likely ? { kind: 'likely-encoding', encoding: likely } : undefined,
  });
}
