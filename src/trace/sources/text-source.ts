import { lastAtMost } from '../bisect';
import type { Source } from './source';

const PIECE = 0x8000;

function cut(text: string): string[] {
  const count = Math.ceil(text.length / PIECE);
  const size = Math.ceil(text.length / count);
  return Array.from({ length: count }, (_, i) => text.slice(i * size, (i + 1) * size));
}

/** Text in memory, kept in pieces so that an edit copies one of them and not the whole. */
export class TextSource implements Source {
  readonly length: number;
  private readonly pieces: readonly string[];
  private readonly starts: number[] = [];

  constructor(text: string | readonly string[]) {
    this.pieces = typeof text === 'string' ? cut(text) : text;
    let length = 0;
    for (const piece of this.pieces) {
      this.starts.push(length);
      length += piece.length;
    }
    this.length = length;
  }

  get isEmpty(): boolean {
    return this.length === 0;
  }

  read(offset: number): Promise<string> {
    const index = this.pieceAt(offset);
    return Promise.resolve(this.pieces.at(index)?.slice(offset - this.starts[index]) ?? '');
  }

  fractionAt(offset: number): number {
    return offset / Math.max(1, this.length);
  }

  /** A copy with `text` in place of the characters from `start` to `end`. */
  replace(start: number, end: number, text: string): TextSource {
    const { pieces, starts } = this;
    if (pieces.length === 0) return new TextSource(text);
    const first = this.pieceAt(start);
    const last = this.pieceAt(end);
    const middle =
      pieces[first].slice(0, start - starts[first]) + text + pieces[last].slice(end - starts[last]);
    return new TextSource(pieces.slice(0, first).concat(cut(middle), pieces.slice(last + 1)));
  }

  private pieceAt(offset: number): number {
    return lastAtMost(this.starts.length, (index) => this.starts[index], offset);
  }
}
