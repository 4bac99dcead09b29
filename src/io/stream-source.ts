import { Decoder, type Decoding } from '../parser/encodings';
import type { Source } from './source';

const BLOCK = 0x8000;
/** How much text stays readable behind the furthest read, for excerpts. */
const MEMORY = 0x100000;

/** Bytes that come only once, such as standard input. Text that has been forgotten reads as the end. */
export class StreamSource implements Source {
  private readonly decoder: Decoder;
  private readonly pieces: AsyncGenerator<string>;
  private readonly recent: { start: number; text: string }[] = [];
  private length = 0;

  constructor(chunks: AsyncIterable<Uint8Array>, encoding?: string) {
    this.decoder = new Decoder(encoding);
    this.pieces = this.decode(chunks);
  }

  get decoding(): Decoding | undefined {
    return this.decoder.decoding;
  }

  async read(offset: number): Promise<string> {
    while (offset >= this.length) {
      const { done, value: text } = (await this.pieces.next()) as IteratorResult<string, undefined>;
      if (done) return '';
      this.recent.push({ start: this.length, text });
      this.length += text.length;
      while (this.recent.length > 1 && this.recent[1].start < this.length - MEMORY)
        this.recent.shift();
    }
    const piece = this.recent.findLast(({ start }) => start <= offset);
    return piece?.text.slice(offset - piece.start) ?? '';
  }

  fractionAt(): number {
    return NaN;
  }

  private async *decode(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<string> {
    for await (const chunk of chunks) {
      for (let i = 0; i < chunk.length; i += BLOCK)
        yield this.decoder.write(chunk.subarray(i, i + BLOCK));
    }
    yield this.decoder.end();
  }
}
