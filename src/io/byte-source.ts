import { detect, type Codec, type Decoding } from '../parser/encodings';
import { lastAtMost } from './bisect';
import { Recent } from './recent';
import type { Source } from './source';

/** Bytes that can be read from any place, such as a file's. */
export interface Bytes {
  readonly size: number;
  /** Exactly `length` bytes. It rejects with SourceChanged if they are no longer what they were. */
  read(position: number, length: number): Promise<Uint8Array>;
}

/** The bytes behind a source have changed or gone, so its offsets mean nothing any more. */
export class SourceChanged extends Error {
  override name = 'SourceChanged';
}

export function bytesInMemory(bytes: Uint8Array): Bytes {
  return {
    size: bytes.length,
    read: (position, length) => Promise.resolve(bytes.subarray(position, position + length)),
  };
}

export async function* chunksOf(bytes: Bytes): AsyncGenerator<Uint8Array> {
  for (let position = 0; position < bytes.size; position += CHUNK)
    yield await bytes.read(position, Math.min(CHUNK, bytes.size - position));
}

const CHUNK = 0x10000;
const BLOCK = 0x8000;
const STRETCH = 0x100000;
/** Two for each of the passes that may run at once: the events, a search, the structure, the records. */
const STRETCHES_KEPT = 8;

/** Text that is decoded on demand. All it keeps is where each block starts, in bytes and in text. */
export class ByteSource implements Source {
  decoding: Decoding | undefined;
  private readonly byteStarts: number[] = [];
  private readonly textStarts: number[] = [0];
  /** For an encoding with shifts, the codec at the start of each block. */
  private readonly codecs: Codec[] = [];
  private readonly stretches = new Recent(STRETCHES_KEPT, (index) => this.readStretch(index));

  constructor(
    private readonly bytes: Bytes,
    private readonly encoding?: string,
  ) {}

  get isEmpty(): boolean {
    return this.bytes.size === 0;
  }

  async read(offset: number): Promise<string> {
    const decoding = (this.decoding ??= await this.detect());
    const { byteStarts, textStarts, codecs } = this;
    for (let block = this.blockAt(offset); byteStarts[block] < this.bytes.size; block++) {
      const bytes = await this.block(byteStarts[block]);
      const codec = codecs.at(block) ?? decoding.codec;
      const isLast = byteStarts[block] + bytes.length === this.bytes.size;
      const length = isLast ? bytes.length : codec.boundary(bytes);
      const text = codec.decode(bytes.subarray(0, length));
      if (codec.shifts) codecs[block + 1] = codec.shifts.after(bytes.subarray(0, length));
      byteStarts[block + 1] = byteStarts[block] + length;
      textStarts[block + 1] = textStarts[block] + text.length;
      if (offset < textStarts[block + 1]) return text.slice(offset - textStarts[block]);
    }
    return '';
  }

  fractionAt(offset: number): number {
    return (this.byteStarts.at(this.blockAt(offset)) ?? 0) / Math.max(1, this.bytes.size);
  }

  private async detect(): Promise<Decoding> {
    const decoding = detect(await this.block(0), true, this.encoding);
    this.byteStarts[0] = decoding.markLength;
    return decoding;
  }

  private blockAt(offset: number): number {
    return lastAtMost(this.textStarts.length, (block) => this.textStarts[block], offset);
  }

  private async block(position: number): Promise<Uint8Array> {
    const index = Math.floor(position / STRETCH);
    const stretch = this.stretches.get(index);
    // The disk works while the parser does. A failure counts only once its bytes are needed.
    if ((index + 1) * STRETCH < this.bytes.size) this.stretches.get(index + 1).catch(() => {});
    return (await stretch).subarray(position % STRETCH, (position % STRETCH) + BLOCK);
  }

  /** Stretches overlap, so that every block lies within one. */
  private readStretch(index: number): Promise<Uint8Array> {
    const start = index * STRETCH;
    return this.bytes.read(start, Math.min(STRETCH + BLOCK, this.bytes.size - start));
  }
}
