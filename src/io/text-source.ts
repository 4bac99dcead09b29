import { lastAtMost } from '../parser/bisect';
import type { Source } from './source';

const PIECE = 0x8000;

function cut(text: string): string[] {
  const count = Math.ceil(text.length / PIECE);
  const size = Math.ceil(text.length / count);
  return Array.from({ length: count }, (_, i) => text.slice(i * size, (i + 1) * size));
}

/** Text that is fetched only as it is read, because copying all of it at once would block. */
export interface LaterText {
  readonly length: number;
  /** From `offset` on, about `length` characters and at least one. */
  fetch(offset: number, length: number): string;
}

/** Text in memory, kept in pieces so that an edit copies one of them and not the whole. */
export class TextSource implements Source {
  readonly length: number;
  private readonly pieces: string[] = [];
  private readonly starts: number[] = [];
  private readonly later: LaterText | undefined;
  private held = 0;

  constructor(text: string | string[] | LaterText) {
    if (typeof text === 'string') for (const piece of cut(text)) this.append(piece);
    else if (Array.isArray(text)) for (const piece of text) this.append(piece);
    else this.later = text;
    this.length = this.later?.length ?? this.held;
  }

  get isEmpty(): boolean {
    return this.length === 0;
  }

  /** Nothing is left to fetch. */
  get isWhole(): boolean {
    return this.held >= this.length;
  }

  read(offset: number): Promise<string> {
    return new Promise((resolve) => {
      while (this.later && !this.isWhole && offset >= this.held)
        this.append(this.later.fetch(this.held, PIECE));
      const index = this.pieceAt(offset);
      resolve(this.pieces.at(index)?.slice(offset - this.starts[index]) ?? '');
    });
  }

  fractionAt(offset: number): number {
    return offset / Math.max(1, this.length);
  }

  /** A copy with `text` in place of the characters from `start` to `end`. This must be whole. */
  replace(start: number, end: number, text: string): TextSource {
    const { pieces, starts } = this;
    if (pieces.length === 0) return new TextSource(text);
    const first = this.pieceAt(start);
    const last = this.pieceAt(end);
    const middle =
      pieces[first].slice(0, start - starts[first]) + text + pieces[last].slice(end - starts[last]);
    return new TextSource(pieces.slice(0, first).concat(cut(middle), pieces.slice(last + 1)));
  }

  private append(piece: string): void {
    this.pieces.push(piece);
    this.starts.push(this.held);
    this.held += piece.length;
  }

  private pieceAt(offset: number): number {
    return lastAtMost(this.starts.length, (index) => this.starts[index], offset);
  }
}
