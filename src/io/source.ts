import type { Decoding } from '../parser/encodings';

/** A document's text, read in pieces from any offset. It never changes. */
export interface Source {
  /** How the text is made from bytes, if it is. Known after the first read. */
  readonly decoding?: Decoding;
  /** It is known to hold nothing at all. */
  readonly isEmpty?: boolean;
  /** Some text that starts at `offset`, or '' at the end. */
  read(offset: number): Promise<string>;
  /** How much of the whole lies before `offset`, from 0 to 1, or NaN if that is unknown. */
  fractionAt(offset: number): number;
}

export async function* piecesOf(source: Source, from = 0): AsyncGenerator<string> {
  for (let offset = from, piece; (piece = await source.read(offset)) !== ''; offset += piece.length)
    yield piece;
}

/** The text from `from` to `to`, or as much of it as there is. */
export async function textBetween(source: Source, from: number, to: number): Promise<string> {
  let text = '';
  if (to <= from) return text;
  for await (const piece of piecesOf(source, from)) {
    text += piece;
    if (text.length >= to - from) break;
  }
  return text.slice(0, to - from);
}
