import { lastAtMost } from '../parser/bisect';
import { detect, type Codec, type Decoding } from '../parser/encodings';
import type { Bytes } from './bytes';
import type { Source } from './source';
import { Stretches } from './stretches';

const BLOCK = 0x8000;

/** Text that is decoded on demand. All it keeps is where each block starts, in bytes and in text. */
export class ByteSource implements Source {
  decoding: Decoding | undefined;
  private readonly byteStarts: number[] = [];
  private readonly textStarts: number[] = [0];
  /** For an encoding with shifts, the codec at the start of each block. */
  private readonly codecs: Codec[] = [];
  private readonly stretches: Stretches;
  /** A cache, because each page starts in the block in which the previous page ended. */
  private last: { readonly block: number; readonly text: string } | undefined;

  constructor(
    private readonly bytes: Bytes,
    private readonly encoding?: string,
  ) {
    this.stretches = new Stretches(bytes, BLOCK);
  }

  get isEmpty(): boolean {
    return this.bytes.size === 0;
  }

  async read(offset: number): Promise<string> {
    const decoding = (this.decoding ??= await this.detect());
    const { byteStarts, textStarts, stretches } = this;
    for (let block = this.blockAt(offset); byteStarts[block] < this.bytes.size; block++) {
      const text =
        this.last?.block === block
          ? this.last.text
          : await stretches.withBlock(byteStarts[block], (bytes) =>
              this.decode(block, bytes, decoding),
            );
      this.last = { block, text };
      if (offset < textStarts[block + 1]) return text.slice(offset - textStarts[block]);
    }
    return '';
  }

  fractionAt(offset: number): number {
    return (this.byteStarts.at(this.blockAt(offset)) ?? 0) / Math.max(1, this.bytes.size);
  }

  /** Also notes where the next block starts. */
  private decode(block: number, bytes: Uint8Array, decoding: Decoding): string {
    const { byteStarts, textStarts, codecs } = this;
    const codec = codecs.at(block) ?? decoding.codec;
    const isLast = byteStarts[block] + bytes.length === this.bytes.size;
    const whole = isLast ? bytes : bytes.subarray(0, codec.boundary(bytes));
    const text = codec.decode(whole);
    if (block === byteStarts.length - 1) decoding.lead.add(text, whole.length);
    if (codec.shifts) codecs[block + 1] = codec.shifts.after(whole);
    byteStarts[block + 1] = byteStarts[block] + whole.length;
    textStarts[block + 1] = textStarts[block] + text.length;
    return text;
  }

  private async detect(): Promise<Decoding> {
    const decoding = await this.stretches.withBlock(0, (head) => detect(head, true, this.encoding));
    this.byteStarts[0] = decoding.markLength;
    return decoding;
  }

  private blockAt(offset: number): number {
    return lastAtMost(this.textStarts.length, (block) => this.textStarts[block], offset);
  }
}
