/** A place between two characters. Everything is counted in UTF-16 units. */
export interface Position {
  /** From 0. */
  readonly offset: number;
  /** From 1. */
  readonly line: number;
  /** From 1. */
  readonly column: number;
}

/** The characters from `start` up to, but without, `end`. */
export interface Range {
  readonly start: Position;
  readonly end: Position;
}

export const ORIGIN: Position = { offset: 0, line: 1, column: 1 };

/** Where `text` ends if it starts at the given position. Only a line feed ends a line. */
export function positionAfter({ offset, line, column }: Position, text: string): Position {
  let last = -1;
  for (let i = text.indexOf('\n'); i >= 0; i = text.indexOf('\n', i + 1)) {
    line++;
    last = i;
  }
  return {
    offset: offset + text.length,
    line,
    column: last < 0 ? column + text.length : text.length - last,
  };
}
