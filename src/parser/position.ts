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
