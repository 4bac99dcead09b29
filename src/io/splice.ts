import iconv from 'iconv-lite';
import { lastAtMost } from '../parser/bisect';
import { codecAfter, type Codec, type Decoding } from '../parser/encodings';
import type { Bytes } from './bytes';

interface Replacement {
  readonly from: number;
  readonly to: number;
  readonly text: string;
}

const BLOCK = 0x40000;
/** In bytes, with an escape sequence before it. */
const LONGEST_CHARACTER = 6;

/** How many of `bytes` give `text`, with which they start and which is not empty. */
function byteLength(bytes: Uint8Array, text: string, codec: Codec): number {
  const decode = (length: number) => codec.decode(bytes.subarray(0, length));
  const charactersIn = (length: number) => decode(codec.boundary(bytes.subarray(0, length))).length;
  const most = Math.min(bytes.length, (text.length + 1) * LONGEST_CHARACTER);
  const enough = lastAtMost(most, charactersIn, text.length - 1) + 1;
  // A bad byte shows as one only with the bytes after it.
  for (let length = enough; length >= Math.max(0, enough - LONGEST_CHARACTER); length--)
    if (decode(length) === text) return length;
  throw new RangeError('An edit starts or ends inside a character.');
}

/**
 * The bytes with replacements made in their text. All others are copied and never encoded again, so
 * bad bytes stay too. The replacements come in order and do not overlap.
 */
export async function* spliced(
  bytes: Bytes,
  decoding: Decoding,
  replacements: AsyncIterable<Replacement>,
): AsyncGenerator<Uint8Array> {
  let position = decoding.markLength;
  let { codec } = decoding;
  let offset = 0;
  let block: Uint8Array = new Uint8Array(0);
  let text = '';

  async function* readTo(end: number): AsyncGenerator<Uint8Array> {
    while (offset < end && position < bytes.size) {
      if (block.length === 0) {
        block = await bytes.read(position, Math.min(BLOCK, bytes.size - position));
        if (position + block.length < bytes.size) block = block.subarray(0, codec.boundary(block));
        text = codec.decode(block);
      }
      const part = text.slice(0, end - offset);
      const length = part.length === text.length ? block.length : byteLength(block, part, codec);
      yield block.subarray(0, length);
      codec = codecAfter(codec, block.subarray(0, length));
      block = block.subarray(length);
      text = text.slice(part.length);
      position += length;
      offset += part.length;
    }
  }

  if (position > 0) yield await bytes.read(0, position);
  for await (const replacement of replacements) {
    yield* readTo(replacement.from);
    const { shifts } = codec;
    const replaced: number[] = [];
    for await (const part of readTo(replacement.to))
      for (const byte of shifts ? part : []) replaced.push(byte);
    yield (
      shifts?.encode(replacement.text, Uint8Array.from(replaced)) ??
      iconv.encode(replacement.text, decoding.encoding, { addBOM: false })
    );
  }
  yield* readTo(Infinity);
}
